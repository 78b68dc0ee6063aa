// A figure: Plotly draws what stands still, a canvas paints what moves, and handles float above both.
import { withOverlines } from "./accents.js";
import { assign, clamp, differs, element, uniqueId } from "./dom.js";
import { exportButtons } from "./export.js";
import { Handles } from "./handles.js";
import { drawKey, paint, tracesNamed } from "./marks.js";
import { axesOf, cameraOf, clipCurves } from "./private.js";
import { themed } from "./theme.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: false, scrollZoom: false };
const PICK_PIXELS = 16;
const TURNS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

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

class Chart {
  figure = null;
  frame = null; // set by a player: { figure, marks } in place of the node's, and how far to reveal
  axes = null;
  #isDrawing = false;
  #clipId = uniqueId();

  constructor(context) {
    this.context = context;
    this.title = element("span", { className: "title" });
    this.key = element("span", { className: "key" });
    this.plot = element("div", { className: "plot", role: "img" });
    this.canvas = element("canvas");
    this.area = element("div", { className: "area" }, this.plot, this.canvas);
    this.handles = new Handles(this);
    const caption = element("figcaption", {}, this.title, this.key, exportButtons(this));
    this.element = element("figure", {}, caption, this.area);
    const observer = new ResizeObserver(([{ contentRect }]) => {
      this.size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
      this.redraw();
    });
    observer.observe(this.area);
    const repaint = () => this.repaint(); // a canvas does not notice a font arriving
    document.fonts.addEventListener("loadingdone", repaint);
    this.area.addEventListener("click", (event) => this.node.picks && this.#pick(event));
    this.area.addEventListener("keydown", (event) => this.figure?.layout.scene && this.#turn(event));
    this.element.chart = this;
    this.element.release = () => {
      observer.disconnect();
      document.fonts.removeEventListener("loadingdone", repaint);
      context.plotly.then((Plotly) => Plotly.purge(this.plot));
    };
  }

  update(node) {
    this.node = node;
    assign(this.element, { className: `chart ${node.style}` });
    this.area.classList.toggle("pickable", Boolean(node.picks) && !this.context.isOffline);
    if (!node.role) this.frame = null;
    this.redraw();
  }

  play(frame) {
    this.frame = frame;
    if ((frame?.figure ?? this.node.figure) === this.figure && !this.figure.layout.scene) this.#overlay();
    else this.redraw();
  }

  get marks() {
    return [...this.node.marks, ...(this.frame?.marks ?? [])];
  }

  repaint() {
    if (this.figure) this.#overlay();
  }

  async redraw() {
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    const Plotly = await this.context.plotly;
    let figure, size, frame;
    try {
      do {
        [figure, size, frame] = [this.frame?.figure ?? this.node.figure, this.size, this.frame];
        await this.#plot(Plotly, figure, size);
      } while (figure !== (this.frame?.figure ?? this.node.figure) || size !== this.size || (figure.layout.scene && frame !== this.frame));
    } finally {
      this.#isDrawing = false;
    }
    this.figure = figure;
    this.#overlay();
    this.element.dispatchEvent(new Event("drawn", { bubbles: true }));
  }

  async #plot(Plotly, figure, size) {
    assign(this.title, { textContent: figure.title });
    assign(this.plot, { ariaLabel: figure.description });
    const named = figure.traces.filter((trace) => trace.showlegend);
    if (differs(this.key, "key", themed(JSON.stringify(named.map(({ x, y, ...look }) => look))))) {
      drawKey(this.key, named);
    }
    if (figure.layout.scene) assign(this.area, { tabIndex: 0, role: "group", ariaLabel: "Drag the figure, or press the arrow keys, to turn it" });
    // A canvas cannot paint into three dimensions, so there Plotly draws the marks too.
    const plotted = figure.layout.scene ? [...figure.traces, ...this.marks] : this.node.painted ? [] : figure.traces;
    const text = themed(`[${JSON.stringify(plotted)},${withOverlines(JSON.stringify(figure.layout))}]`);
    const isSame = text === this.drawn?.text && size === this.drawn.size;
    if (isSame) return;
    const [traces, layout] = JSON.parse(text);
    if (!size?.width || !this.element.isConnected) return;
    this.drawn = { text, size };
    if (layout.scene && this.eye) layout.scene.camera.eye = cameraOf(this.plot).eye; // as the keys left it
    if (layout.yaxis?.scaleanchor) makeSquare(layout, size);
    const visible = traces.filter((trace) => !trace.x?.every?.((value) => value === null));
    const staticPlot = !layout.scene && visible.every((trace) => trace.hoverinfo === "skip");
    await Plotly.react(this.plot, visible, { ...layout, ...size, showlegend: false }, { ...CONFIG, staticPlot });
    this.axes = axesOf(this.plot);
    if (layout.scene) await new Promise((resolve) => setTimeout(resolve)); // lets the page answer between redraws
  }

  #overlay() {
    this.handles.update(this.node.handles);
    if (!this.axes) return;
    const { traces } = this.figure;
    const lit = tracesNamed([...traces, ...this.marks], this.context.lit);
    paint(this.canvas, this.drawn.size, this.axes, [...(this.node.painted ? traces : []), ...this.marks], lit);
    this.#reveal(this.frame?.reveal ?? null);
  }

  // Shows the curves up to x. Moving a clip costs nothing, where redrawing them would drop frames.
  #reveal(x) {
    if (x === null && !this.isClipped) return;
    this.isClipped = true;
    const [across] = this.axes;
    const width = x === null ? 5000 : Math.max(across.toPixel(x) - across.start || 0, 0) + 1;
    clipCurves(this.plot, this.#clipId).setAttribute("width", width);
  }

  #pick({ clientX, clientY }) {
    if (!this.axes || this.context.isOffline) return;
    const { left, top } = this.area.getBoundingClientRect();
    const [across, up] = this.axes;
    const candidates = this.marks.flatMap(({ customdata = [], x, y }) =>
      customdata.map((value, i) => [x[i] === null ? Infinity : Math.hypot(across.toPixel(x[i]) + left - clientX, up.toPixel(y[i]) + top - clientY), value]),
    );
    const [distance, value] = candidates.sort((a, b) => a[0] - b[0])[0] ?? [];
    if (distance < PICK_PIXELS) this.context.channel.change({ ...this.context.player?.hold(), [this.node.picks]: String(value) });
  }

  async #turn(event) {
    if (!TURNS[event.key]) return;
    event.preventDefault();
    const [[around, upwards], { x, y, z }] = [TURNS[event.key], cameraOf(this.plot).eye];
    const [distance, bearing] = [Math.hypot(x, y, z), Math.atan2(y, x) + 0.2 * around];
    const height = clamp(Math.asin(z / distance) + 0.15 * upwards, -1.4, 1.4);
    const flat = distance * Math.cos(height);
    const eye = { x: flat * Math.cos(bearing), y: flat * Math.sin(bearing), z: distance * Math.sin(height) };
    this.eye = eye;
    (await this.context.plotly).relayout(this.plot, { "scene.camera.eye": eye });
  }
}

export function chart(_, context) {
  const made = new Chart(context);
  return [made.element, (node) => made.update(node)];
}
