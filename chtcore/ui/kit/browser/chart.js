// A figure: Plotly draws what stands still, a canvas paints what moves, and handles float above both.
import { withOverlines } from "./accents.js";
import { Areas } from "./areas.js";
import { Backdrop } from "./backdrop.js";
import { assign, clamp, differs, element, screen } from "./dom.js";
import { exportButtons } from "./export.js";
import { Handles } from "./handles.js";
import { host } from "./host.js";
import { drawKey, paint, tracesNamed } from "./marks.js";
import { axesOf } from "./private.js";
import { Space } from "./space.js";
import { themed } from "./theme.js";
import { drawTicks, roomForTicks, withoutTicks, withUnseenTicks } from "./ticks.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: false, scrollZoom: false };
const PICK_PIXELS = 16;

// A map is square. When `react` changes a `scaleanchor` axis, Plotly widens its range past the data, so on
// the page the margins make the square instead.
function makeSquare({ xaxis, yaxis, margin }, { width, height }) {
  for (const name of ["scaleanchor", "scaleratio", "constrain", "constraintoward"]) {
    delete xaxis[name];
    delete yaxis[name];
  }
  const spare = width - margin.l - margin.r - (height - margin.t - margin.b);
  const half = Math.floor(spare / 2);
  Object.assign(margin, spare > 0 ? { l: margin.l + half, r: margin.r + spare - half } : { b: margin.b - spare });
}

// The axes of a bare figure, in the form that `axesOf` gives Plotly's.
function linearAxes(layout, size) {
  layout.margin.l = Math.max(layout.margin.l, roomForTicks(layout));
  if (layout.yaxis.scaleanchor) makeSquare(layout, size);
  const { l, r, t, b } = layout.margin;
  return [[layout.xaxis, l, size.width - r], [layout.yaxis, size.height - b, t]].map(([{ range, tickvals }, from, to]) => ({
    start: Math.min(from, to),
    length: Math.abs(to - from),
    range,
    ticks: tickvals ?? [],
    toPixel: (value) => from + ((value - range[0]) / (range[1] - range[0])) * (to - from),
    fromPixel: (pixel) => range[0] + ((pixel - from) / (to - from)) * (range[1] - range[0]),
  }));
}

class Chart {
  figure = null;
  frame = null; // set by a player: { figure, marks } in place of the node's, and how far to reveal
  axes = null;
  space = null; // for a figure in three dimensions
  #isDrawing = false;
  #painted = null;
  #backdrop = null;
  #plotting = null;
  #inputs = []; // of what Plotly has drawn

  constructor(context, isBare) {
    this.context = context;
    this.title = element("span", { className: "title" });
    this.key = element("span", { className: "key" });
    this.plot = element("div", { className: "plot", role: "img" });
    this.canvas = element("canvas");
    this.ticks = element("div", { className: "ticks", ariaHidden: "true" });
    this.veil = element("div", { className: "veil", hidden: true });
    this.area = element("div", { className: "area" }, this.plot, this.ticks, this.veil, this.canvas);
    this.areas = new Areas(this);
    this.handles = new Handles(this);
    const caption = element("figcaption", {}, this.title, this.key, exportButtons(this, isBare));
    this.element = element("figure", {}, caption, this.area);
    const observer = new ResizeObserver(([{ contentRect }]) => {
      this.size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
      this.redraw();
    });
    observer.observe(this.area);
    const repaint = () => ((this.#backdrop = null), this.repaint()); // a canvas does not notice a font arriving
    document.fonts.addEventListener("loadingdone", repaint);
    this.area.addEventListener("click", (event) => this.node.picks && this.#pick(event));
    this.element.chart = this;
    this.element.release = () => {
      observer.disconnect();
      for (const canvas of [this.canvas, this.#backdrop?.canvas]) if (canvas) canvas.width = 0; // which frees its pixels
      document.fonts.removeEventListener("loadingdone", repaint);
      // Plotly fails if a figure is purged while it is being drawn.
      this.#plotting?.then(() => context.plotly()).then((Plotly) => Plotly.purge(this.plot));
    };
  }

  update(node) {
    this.node = node;
    assign(this.element, { className: `chart ${node.bare ? "bare " : ""}${node.style}` });
    this.area.classList.toggle("pickable", Boolean(node.picks) && !this.context.isOffline);
    if (!node.role) this.frame = null;
    this.redraw();
  }

  play(frame) {
    this.frame = frame;
    if ((frame?.figure ?? this.node.figure) === this.figure) this.#overlay();
    else this.redraw();
  }

  get marks() {
    const trail = this.frame?.trail ?? null;
    const own = trail === null ? this.node.marks : this.node.marks.map((mark) => ({ ...mark, x: mark.x.slice(0, trail) }));
    return [...own, ...(this.frame?.marks ?? [])];
  }

  repaint() {
    if (this.figure) this.#overlay();
  }

  async redraw() {
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    let figure, size;
    try {
      const Plotly = this.node.bare ? null : await host.whenWanted(this.element).then(() => this.context.plotly());
      do {
        [figure, size] = [this.frame?.figure ?? this.node.figure, this.size];
        await this.#plot(Plotly, figure, size);
      } while (figure !== (this.frame?.figure ?? this.node.figure) || size !== this.size);
    } finally {
      this.#isDrawing = false;
    }
    this.figure = figure;
    this.areas.update(this.node.areas);
    if (this.axes && differs(this.ticks, "ticks", themed(JSON.stringify([this.node.painted && figure.layout, this.drawn?.size])))) {
      drawTicks(this.ticks, this.node.painted ? figure.layout : null, this.axes, this.node.bare);
    }
    // A reply often changes one figure of several. Painting the others again would drop frames of a drag.
    const content = [figure, this.node.marks, this.frame, this.drawn, this.context.root.dataset.theme];
    if (this.#painted?.every((each, i) => each === content[i])) this.handles.update(this.node.handles);
    else this.#overlay();
    this.#painted = content;
    this.element.dispatchEvent(new Event("drawn", { bubbles: true }));
  }

  async #plot(Plotly, figure, size) {
    assign(this.title, { textContent: figure.title });
    assign(this.plot, { ariaLabel: figure.description });
    const named = figure.traces.filter((trace) => trace.showlegend);
    if (differs(this.key, "key", themed(JSON.stringify(named.map(({ x, y, ...look }) => look))))) {
      drawKey(this.key, named);
    }
    if (figure.layout.scene) {
      this.space ??= new Space(this.area, () => this.repaint());
      this.drawn = size?.width ? { size } : null;
      return;
    }
    if (this.node.bare) {
      const text = JSON.stringify(figure.layout);
      if (!size?.width || (text === this.drawn?.text && size === this.drawn.size)) return;
      this.axes = linearAxes(JSON.parse(text), size);
      this.drawn = { text, size };
      return;
    }
    const { painted } = this.node;
    // Writing out a map to see whether it has changed would take a megabyte at every reply.
    const inputs = [figure, size, painted, this.context.root.dataset.theme];
    if (inputs.every((each, i) => each === this.#inputs[i])) return;
    const textOf = (layout) => themed(`[${JSON.stringify(painted ? [] : figure.traces)},${withOverlines(JSON.stringify(layout))}]`);
    const outline = (drawn) => (painted ? withoutTicks(figure.layout, drawn) : figure.layout);
    const kept = textOf(outline(this.drawn?.outline));
    if (kept === this.drawn?.text && size === this.drawn.size) return void (this.#inputs = inputs);
    const text = painted ? textOf(outline()) : kept;
    const [traces, layout] = JSON.parse(painted ? textOf(withUnseenTicks(figure.layout)) : text);
    if (!size?.width || !this.element.isConnected) return;
    [this.drawn, this.#inputs] = [{ text, size, outline: outline() }, inputs];
    if (layout.yaxis?.scaleanchor) makeSquare(layout, size);
    const visible = traces.filter((trace) => !trace.x?.every?.((value) => value === null));
    const staticPlot = visible.every((trace) => trace.hoverinfo === "skip");
    await (this.#plotting = Plotly.react(this.plot, visible, { ...layout, ...size, showlegend: false }, { ...CONFIG, staticPlot }));
    this.axes = axesOf(this.plot);
  }

  #overlay() {
    this.#painted = null;
    this.handles.update(this.node.handles);
    if (this.space && this.drawn) return this.space.paint(this.canvas, this.drawn.size, this.figure, this.marks);
    if (!this.axes) return;
    const { traces } = this.figure;
    const lit = this.context.lit ? tracesNamed([...traces, ...this.marks], this.context.lit) : [];
    const until = this.#reveal(this.frame?.reveal ?? null);
    const shown = until === null ? traces : traces.map((trace) => (trace.z ? trace : { ...trace, until }));
    const [own, trail] = [this.node.painted ? shown : [], this.frame?.trail ?? null];
    if (trail === null) paint(this.canvas, this.drawn.size, this.axes, [...own, ...this.marks], lit);
    else {
      const backdrop = (this.#backdrop ??= new Backdrop()).update(this.drawn.size, this.axes, own, this.node.marks, trail);
      paint(this.canvas, this.drawn.size, this.axes, this.frame.marks, lit, backdrop);
    }
  }

  // Veils what Plotly drew beyond x, since redrawing it would drop frames. Returns the veil's edge, if it has one.
  #reveal(x) {
    const [across, up] = this.axes;
    const end = across.start + across.length;
    const left = x === null ? end : clamp(across.toPixel(x) || 0, across.start, end);
    assign(this.veil, { hidden: left > end - 0.5 });
    if (this.veil.hidden) return null;
    Object.assign(this.veil.style, { left: `${left}px`, width: `${end - left}px`, top: `${up.start}px`, height: `${up.length}px` });
    return left;
  }

  nearestMark({ clientX, clientY }) {
    const { left, top } = this.area.getBoundingClientRect();
    const [across, up] = this.axes;
    const candidates = (this.node.picks ? this.marks : []).flatMap(({ customdata = [], x, y }) =>
      customdata.map((value, i) => [x[i] === null ? Infinity : Math.hypot(across.toPixel(x[i]) + (left - clientX) / screen.scale, up.toPixel(y[i]) + (top - clientY) / screen.scale), value]),
    );
    const [distance, value] = candidates.sort((a, b) => a[0] - b[0])[0] ?? [Infinity];
    return { distance, value };
  }

  #pick(event) {
    if (!this.axes || this.context.isOffline || event.target.closest(".handle")) return;
    const { distance, value } = this.nearestMark(event);
    if (distance < PICK_PIXELS) this.context.channel.change({ ...this.context.player?.hold(), [this.node.picks]: String(value) });
  }
}

export function chart({ bare }, context) {
  const made = new Chart(context, bare);
  return [made.element, (node) => made.update(node)];
}
