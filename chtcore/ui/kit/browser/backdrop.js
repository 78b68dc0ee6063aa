// What stays while a run plays: a figure's own traces, and the trail so far. It is painted once and then
// copied, since painting it for every frame would take most of a phone's processor.
import { differs, pixelRatio } from "./dom.js";
import { cleared, paintTraces } from "./marks.js";
import { themed } from "./theme.js";

export class Backdrop {
  canvas = document.createElement("canvas");
  #parts = [];
  #trail = 0;

  // `trail` is how many points of the marks to show. The axes change with the size.
  update(size, axes, traces, marks, trail) {
    const parts = [axes, traces, marks];
    const isOther = differs(this, "look", [themed(JSON.stringify(marks.map((mark) => mark.marker))), pixelRatio()]);
    if (isOther || trail < this.#trail || parts.some((part, i) => part !== this.#parts[i])) {
      paintTraces(cleared(this.canvas, size), axes, traces);
      [this.#parts, this.#trail] = [parts, 0];
    }
    const added = marks.map((mark) => ({ ...mark, x: mark.x.slice(this.#trail, trail), y: mark.y.slice(this.#trail, trail) }));
    paintTraces(this.canvas.getContext("2d"), axes, added);
    this.#trail = trail;
    return this.canvas;
  }
}
