// A figure: Plotly draws what stands still, a canvas paints what moves, and handles float above both.
import { assign, differs, element, uniqueId } from "./dom.js";
import { exportButtons } from "./export.js";
import { Handles } from "./handles.js";
import { drawKey, paint } from "./marks.js";
import { themed } from "./theme.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: false, scrollZoom: false };
const SVG = "http://www.w3.org/2000/svg";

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
  #isDrawing = false;

  constructor(stage) {
    this.stage = stage;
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
    const repaint = () => this.figure && this.#overlay(); // a canvas does not notice a font arriving
    document.fonts.addEventListener("loadingdone", repaint);
    this.element.chart = this;
    this.element.release = () => {
      observer.disconnect();
      document.fonts.removeEventListener("loadingdone", repaint);
      stage.plotly.then((Plotly) => Plotly.purge(this.plot));
    };
  }

  update(node) {
    this.node = node;
    assign(this.element, { className: `chart ${node.style}` });
    if (!node.role) this.frame = null;
    this.redraw();
  }

  play(frame) {
    this.frame = frame;
    if ((frame?.figure ?? this.node.figure) === this.figure) this.#overlay();
    else this.redraw();
  }

  get marks() {
    return this.frame?.marks ?? this.node.marks;
  }

  get axes() {
    const { xaxis, yaxis } = this.plot._fullLayout ?? {};
    return xaxis?._length && this.plot.layout.xaxis ? [xaxis, yaxis] : null;
  }

  async redraw() {
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    const Plotly = await this.stage.plotly;
    let figure, size;
    try {
      do {
        [figure, size] = [this.frame?.figure ?? this.node.figure, this.size];
        await this.#plot(Plotly, figure, size);
      } while (figure !== (this.frame?.figure ?? this.node.figure) || size !== this.size);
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
    const text = themed(JSON.stringify([this.node.painted ? [] : figure.traces, figure.layout]));
    const isSame = text === this.drawn?.text && size === this.drawn.size;
    if (isSame) return;
    const [traces, layout] = JSON.parse(text);
    if (!size?.width || !this.element.isConnected) return;
    this.drawn = { text, size };
    if (layout.yaxis?.scaleanchor) makeSquare(layout, size);
    const visible = traces.filter((trace) => !trace.x?.every?.((value) => value === null));
    const staticPlot = !layout.scene && visible.every((trace) => trace.hoverinfo === "skip");
    await Plotly.react(this.plot, visible, { ...layout, ...size, showlegend: false }, { ...CONFIG, staticPlot });
  }

  #overlay() {
    this.handles.update(this.node.handles);
    if (!this.axes) return;
    paint(this.canvas, this.drawn.size, this.axes, [...(this.node.painted ? this.figure.traces : []), ...this.marks]);
    if (this.frame?.reveal !== undefined) this.#reveal(this.frame.reveal);
  }

  // Shows the curves up to x. Moving a clip costs nothing, where redrawing them would drop frames.
  #reveal(x) {
    if (!this.clip?.isConnected) {
      const path = document.createElementNS(SVG, "clipPath");
      this.clip = path.appendChild(document.createElementNS(SVG, "rect"));
      path.id = uniqueId();
      for (const [name, value] of [["y", -10], ["height", 5000]]) this.clip.setAttribute(name, value);
      this.plot.querySelector("defs").append(path);
    }
    this.plot.querySelector(".scatterlayer")?.setAttribute("clip-path", `url(#${this.clip.parentNode.id})`);
    this.clip.setAttribute("width", Math.max(this.axes[0].d2p(x) || 0, 0) + 1);
  }
}

export function chart(_, stage) {
  const made = new Chart(stage);
  return [made.element, (node) => made.update(node)];
}
