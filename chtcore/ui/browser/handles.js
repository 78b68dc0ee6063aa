// Points that the reader drags across a figure. A handle follows the pointer at once; Python follows it.
import { assign, clamp, element } from "./dom.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const SNAP_PIXELS = 4;

export class Handles {
  #buttons = [];
  #dragged = null;

  constructor(chart) {
    this.chart = chart;
    const { area } = chart;
    area.addEventListener("pointerdown", (event) => {
      const grabbed = this.#buttons.find((button) => button === event.target);
      // A finger on the figure itself scrolls the page; a mouse there fetches the first handle.
      this.#dragged = grabbed ?? (event.pointerType === "touch" ? null : this.#buttons[0]);
      if (!this.#dragged || event.button) return (this.#dragged = null);
      event.preventDefault();
      area.setPointerCapture(event.pointerId);
      this.#dragged.focus({ preventScroll: true, focusVisible: false });
      this.corner = area.getBoundingClientRect();
      if (!grabbed) this.#follow(event);
    });
    area.addEventListener("pointermove", (event) => this.#dragged && this.#follow(event));
    area.addEventListener("lostpointercapture", () => (this.#dragged = null));
  }

  update(handles) {
    for (const button of this.#buttons.splice(handles.length)) button.remove();
    this.chart.area.classList.toggle("draggable", handles.length > 0);
    handles.forEach((handle, i) => {
      const button = (this.#buttons[i] ??= this.#create());
      const isCurrent = button !== this.#dragged && this.chart.stage.channel.settled;
      const isOther = button.names?.join() !== handle.names.join();
      if (isOther || isCurrent) Object.assign(button, { at: handle.at, names: handle.names });
      const ariaLabel = `${handle.label}. Drag it, or press the arrow keys.`;
      assign(button, { className: `handle hue-${handle.hue}`, textContent: handle.text, ariaLabel });
      this.#place(button);
    });
  }

  #create() {
    const button = element("button", { type: "button", hidden: true });
    button.addEventListener("keydown", (event) => {
      const direction = ARROWS[event.key];
      if (!direction) return;
      event.preventDefault();
      const share = event.shiftKey ? 0.1 : 0.01;
      const step = ({ range: [low, high] }, i) => button.at[i] + direction[i] * share * (high - low);
      this.#move(button, this.chart.axes.map(step));
    });
    return this.chart.area.appendChild(button);
  }

  #follow({ clientX, clientY }) {
    const pixels = [clientX - this.corner.left, clientY - this.corner.top];
    const value = (axis, i) => {
      const pixel = pixels[i] - axis._offset;
      // Zero and the labelled cuts matter, and a pointer would never hit them exactly.
      const snap = axis.tickvals?.find((tick) => Math.abs(axis.l2p(tick) - pixel) <= SNAP_PIXELS);
      return snap ?? axis.p2l(pixel);
    };
    this.#move(this.#dragged, this.chart.axes.map(value));
  }

  #move(button, target) {
    button.at = this.chart.axes.map(({ range: [low, high], tickvals }, i) => {
      const decimals = clamp(Math.ceil(-Math.log10((high - low) / 200)), 0, 100);
      return tickvals?.includes(target[i]) ? target[i] : clamp(+target[i].toFixed(decimals), low, high);
    });
    this.#place(button);
    this.chart.stage.channel.change(Object.fromEntries(button.names.map((name, i) => [name, String(button.at[i])])));
  }

  #place(button) {
    if (!this.chart.axes) return;
    const [x, y] = this.chart.axes.map((axis, i) => axis._offset + clamp(axis.l2p(button.at[i]), 0, axis._length));
    button.style.transform = `translate(${x}px, ${y}px)`;
    assign(button, { hidden: false });
  }
}
