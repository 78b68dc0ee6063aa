// Points that the reader drags across a figure. A handle follows the pointer at once; Python follows it.
import { assign, clamp, differs, element, screen } from "./dom.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const [SNAP_PIXELS, GRAB_PIXELS] = [4, 10];

export class Handles {
  #buttons = [];
  #dragged = null;

  constructor(chart) {
    this.chart = chart;
    const { area } = chart;
    area.addEventListener("pointerdown", (event) => {
      const grabbed = this.#buttons.find((button) => button === event.target);
      // A finger on the figure itself scrolls the page; a mouse there fetches the nearest handle.
      const held = grabbed ?? this.#shapeAt(event);
      this.#dragged = held ?? (event.pointerType === "touch" || event.target.matches(".pressable") ? null : this.#nearest(event));
      if (!this.#dragged || this.#dragged.disabled || event.button) return (this.#dragged = null);
      event.preventDefault();
      area.setPointerCapture(event.pointerId);
      this.#dragged.focus({ preventScroll: true, focusVisible: false });
      this.corner = area.getBoundingClientRect();
      const { x, y, width, height } = this.#dragged.getBoundingClientRect();
      this.offset = held && !grabbed ? [x + width / 2 - event.clientX, y + height / 2 - event.clientY] : [0, 0];
      if (!held) this.#follow(event);
    });
    area.addEventListener("pointermove", (event) => (this.#dragged ? this.#follow(event) : area.classList.toggle("grabbing", Boolean(this.#shapeAt(event)))));
    area.addEventListener("lostpointercapture", () => {
      this.#dragged = null;
      this.update(chart.node.handles);
    });
  }

  update(handles) {
    for (const button of this.#buttons.splice(handles.length)) button.remove();
    this.chart.area.classList.toggle("draggable", handles.some((each) => !each.base));
    handles.forEach((handle, i) => {
      const button = (this.#buttons[i] ??= this.#create());
      const { settled, isAnswered } = this.chart.context.channel;
      const isCurrent = button !== this.#dragged && (handle.base ? isAnswered || !button.drag : settled);
      const isOther = button.names?.join() !== handle.names.join();
      if (isOther || isCurrent) Object.assign(button, { at: handle.at, names: handle.names, drag: null });
      const ariaLabel = `${handle.label}. ${handle.hint}`;
      button.handle = handle;
      button.dataset.mark = handle.hue;
      assign(button, { disabled: Boolean(this.chart.context.isOffline) });
      if (differs(button, "hue", handle.hue)) button.className = `handle hue-${handle.hue}`;
      assign(button, { textContent: handle.text, ariaLabel, title: handle.base && handle.label });
      this.#place(button);
    });
  }

  #nearest({ clientX, clientY }) {
    const distance = (button) => {
      const { x, y, width, height } = button.getBoundingClientRect();
      return Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
    };
    return this.#buttons.filter(({ handle }) => !handle.base).sort((a, b) => distance(a) - distance(b))[0];
  }

  // Returns the handle whose shape the mouse is on.
  #shapeAt({ clientX, clientY, pointerType }) {
    const shaped = this.#buttons.filter(({ handle }) => handle.shape.length);
    if (pointerType === "touch" || !shaped.length || !this.chart.axes) return null;
    const [{ left, top }, [across, up]] = [this.chart.area.getBoundingClientRect(), this.chart.axes];
    const distance = ({ handle }) => Math.min(...handle.shape.map(([x, y]) => Math.hypot(across.toPixel(x) + (left - clientX) / screen.scale, up.toPixel(y) + (top - clientY) / screen.scale)));
    return shaped.filter((each) => distance(each) < GRAB_PIXELS).sort((a, b) => distance(a) - distance(b))[0] ?? null;
  }

  #create() {
    const button = element("button", { type: "button", hidden: true });
    button.addEventListener("keydown", (event) => {
      const direction = ARROWS[event.key];
      if (!direction) return;
      event.preventDefault();
      const share = event.shiftKey ? 0.1 : button.handle.is_log ? 0.025 : 0.01;
      const step = ({ range: [low, high] }, i) => button.at[i] + direction[i] * share * (high - low);
      this.#move(button, this.chart.axes.map(step));
    });
    return this.chart.area.appendChild(button);
  }

  #follow({ clientX, clientY }) {
    const pixels = [clientX - this.corner.left + this.offset[0], clientY - this.corner.top + this.offset[1]].map((each) => each / screen.scale);
    const value = (axis, i) => {
      // Zero and the labelled cuts matter, and a pointer would never hit them exactly.
      const snap = axis.ticks.find((tick) => Math.abs(axis.toPixel(tick) - pixels[i]) <= SNAP_PIXELS);
      return snap ?? axis.fromPixel(pixels[i]);
    };
    this.#move(this.#dragged, this.chart.axes.map(value));
  }

  #move(button, target) {
    if (button.handle.base) button.drag ??= { name: button.names.find(Boolean), base: button.handle.base, start: button.at };
    button.at = this.chart.axes.map(({ range: [low, high], ticks }, i) => {
      if (!button.names[i]) return button.at[i];
      const decimals = clamp(Math.ceil(-Math.log10((high - low) / 200)), 0, 100);
      return clamp(ticks.includes(target[i]) ? target[i] : +target[i].toFixed(decimals), ...(button.handle.limits ?? [low, high]));
    });
    this.#place(button);
    if (button.drag) return this.chart.context.channel.change({}, { drag: { ...button.drag, end: button.at } });
    const value = (place) => String(button.handle.is_log ? Number((10 ** place).toPrecision(2)) : place);
    const changes = button.names.map((name, i) => [name, value(button.at[i])]).filter(([name]) => name);
    this.chart.context.channel.change(Object.fromEntries(changes));
  }

  #place(button) {
    if (!this.chart.axes) return;
    const [x, y] = this.chart.axes.map((axis, i) => clamp(axis.toPixel(button.at[i]), axis.start, axis.start + axis.length));
    button.style.transform = `translate(${x}px, ${y}px)`;
    assign(button, { hidden: false });
  }
}
