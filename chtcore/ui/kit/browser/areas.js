// Rectangles on a figure that the reader can press. Each is a button, so the keyboard reaches it too.
import { assign, element } from "./dom.js";

const MARK_PIXELS = 5; // a press this close to a mark picks the mark instead

/**
 * @typedef {{ sides: number[], label: string, text: string, changes: object, pressed: boolean }} Area
 * @typedef {{ toPixel: (value: number) => number }} Axis
 */

export class Areas {
  /** @type {HTMLButtonElement[]} */
  #buttons = [];
  /** @type {Area[]} */
  #areas = [];
  /** @type {Axis[] | null} */
  #placedOn = null;

  /** @param {any} chart */
  constructor(chart) {
    this.chart = chart;
  }

  /** @param {Area[]} areas */
  update(areas) {
    /** @type {Axis[] | null} */
    const axes = this.chart.axes;
    if (!axes || (areas === this.#areas && axes === this.#placedOn)) return;
    [this.#areas, this.#placedOn] = [areas, axes];
    for (const button of this.#buttons.splice(areas.length)) button.remove();
    areas.forEach(({ sides, label, text, pressed }, i) => {
      const button = (this.#buttons[i] ??= this.#create(i));
      const [left, right, bottom, top] = sides.map((value, side) => axes[side >> 1].toPixel(value));
      assign(button, { ariaLabel: label, ariaPressed: String(pressed), textContent: text });
      button.style.cssText = `left:${left}px;top:${top}px;width:${right - left}px;height:${bottom - top}px`;
    });
  }

  /** @param {number} index */
  #create(index) {
    const { area, context } = this.chart;
    const button = element("button", {
      type: "button",
      className: "pressable",
      disabled: !!context.isOffline,
    });
    button.addEventListener("click", (/** @type {MouseEvent} */ event) => {
      if (event.detail && this.chart.nearestMark(event).distance < MARK_PIXELS) return;
      event.stopPropagation();
      context.channel.change(this.#areas[index].changes);
    });
    return area.appendChild(button);
  }
}
