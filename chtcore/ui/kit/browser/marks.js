// Paints a small part of Plotly's trace language on a canvas: markers, lines, fills, text and shading.
// The same traces go to Plotly when a figure is exported.
import { drawAccents } from "./accents.js";
import { paintLattice } from "./bands.js";
import { assign, clamp, element, pixelRatio } from "./dom.js";
import { language } from "./language.js";
import { themed } from "./theme.js";

const DASHES = { dot: [2, 3], dash: [6, 4], longdash: [11, 4], dashdot: [7, 3, 2, 3] };
const star = (_, i) => [Math.sin((i * Math.PI) / 5), -Math.cos((i * Math.PI) / 5)].map((v) => v * (i % 2 ? 0.5 : 1.25));
const SHAPES = {
  square: [[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
  diamond: [[0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0]],
  "triangle-up": [[0, -1.2], [1.15, 0.8], [-1.15, 0.8]],
  "triangle-down": [[0, 1.2], [1.15, -0.8], [-1.15, -0.8]],
  star: Array.from({ length: 10 }, star),
};

const isNamed = (trace, name) => Boolean(name) && (trace.meta ?? "").split(" ").includes(name);

// `lit` are traces that get a halo, over all the others. A `backdrop` is a canvas that lies beneath.
export function paint(canvas, size, axes, traces, lit, backdrop = null) {
  if (!traces.length && !lit.length && !backdrop && !canvas.isUsed) return;
  canvas.isUsed = true;
  const pen = cleared(canvas, size);
  if (backdrop?.width && backdrop.height) pen.drawImage(backdrop, 0, 0, backdrop.width / pixelRatio(), backdrop.height / pixelRatio());
  paintTraces(pen, axes, traces, lit);
}

// A trace is cut at the pixel `until`, if it has one.
export function paintTraces(pen, [across, up], traces, lit = []) {
  const place = (x, y) => [across.toPixel(x), up.toPixel(y)];
  const draw = (trace, painter) => {
    pen.save();
    if (trace.cliponaxis !== false) {
      pen.beginPath();
      pen.rect(across.start, up.start, (trace.until ?? across.start + across.length) - across.start, up.length);
      pen.clip();
    }
    if (trace.z) paintLattice(pen, trace, place);
    else painter(pen, trace, trace.x.map((x, i) => (x === null || trace.y[i] === null ? null : place(x, trace.y[i]))));
    pen.restore();
  };
  for (const trace of traces) draw(trace, PAINTERS[trace.mode]);
  for (const trace of lit) draw(trace, halo);
}

export const tracesNamed = (traces, name) => traces.filter((trace) => trace.x && isNamed(trace, name));

function halo(pen, trace, points) {
  const own = trace.fillcolor ?? trace.textfont?.color ?? trace.marker?.color ?? trace.line?.color;
  const color = own.replace(/[\d.]+\)$/, "0.3)");
  Object.assign(pen, { lineCap: "round", lineJoin: "round" });
  if (trace.mode.startsWith("lines")) return stroke(pen, { fill: trace.fill, fillcolor: color, line: { color, width: trace.fill ? 3 : 13 } }, points);
  if (trace.text) return text(pen, trace, points, color);
  markers(pen, { marker: { symbol: "circle", size: trace.marker.size + 16, color, line: { color, width: 1 } } }, points);
}

// The key beside a figure's title: a swatch and a name for each named trace.
export function drawKey(parent, traces) {
  const entry = (trace) => {
    const canvas = element("canvas", { ariaHidden: "true" });
    const pen = cleared(canvas, { width: 20, height: 14 });
    const block = [[2, 1], [18, 1], [18, 13], [2, 13]];
    if (trace.type === "bar") stroke(pen, { fill: true, fillcolor: trace.marker.color }, block);
    else if (trace.mode.includes("markers")) markers(pen, { marker: { ...trace.marker, size: clamp(trace.marker.size, 6, 10) } }, [[10, 7]]);
    else stroke(pen, trace, trace.fill ? block : [[0, 7], [20, 7]]);
    return element("span", {}, canvas, trace.name);
  };
  parent.replaceChildren(...traces.map(entry));
  drawAccents(parent);
}

export function cleared(canvas, { width, height }) {
  assign(canvas, { width: Math.round(width * pixelRatio()), height: Math.round(height * pixelRatio()) });
  const pen = canvas.getContext("2d");
  pen.setTransform(pixelRatio(), 0, 0, pixelRatio(), 0, 0);
  pen.clearRect(0, 0, width, height);
  return pen;
}

export function stroke(pen, { line, fill, fillcolor, fillpattern }, points) {
  pen.beginPath();
  points.forEach((point, i) => point && (points[i - 1] ? pen.lineTo(...point) : pen.moveTo(...point)));
  if (fill) {
    pen.fillStyle = themed(fillcolor);
    pen.fill();
  }
  if (fillpattern) {
    pen.clip();
    const [width, height] = [pen.canvas.width, pen.canvas.height].map((side) => side / pixelRatio());
    const hatching = [];
    for (let x = -height; x < width; x += fillpattern.size) hatching.push([x, height], [x + height, 0], null);
    stroke(pen, { line: { color: fillpattern.fgcolor, width: 1 } }, hatching);
  } else if (line?.width) {
    Object.assign(pen, { strokeStyle: themed(line.color), lineWidth: line.width, miterLimit: 2 });
    pen.setLineDash(DASHES[line.dash] ?? []);
    pen.stroke();
  }
}

export function markers(pen, { marker }, points) {
  const [shape, radius] = [SHAPES[marker.symbol.replace("-open", "")], marker.size / 2];
  pen.fillStyle = themed(marker.color);
  Object.assign(pen, { strokeStyle: themed(marker.line.color), lineWidth: marker.line.width });
  for (const [x, y] of points.filter(Boolean)) {
    pen.beginPath();
    if (shape) shape.forEach(([dx, dy]) => pen.lineTo(x + dx * radius, y + dy * radius));
    else pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.closePath();
    if (!marker.symbol.endsWith("open")) pen.fill();
    if (marker.line.width) pen.stroke();
  }
}

function text(pen, trace, points, haloColour) {
  const [vertical, horizontal] = trace.textposition.split(" ");
  pen.font = `${trace.textfont.weight ?? 400} ${trace.textfont.size}px "Source Sans", sans-serif`;
  pen.fillStyle = themed(trace.textfont.color);
  pen.textAlign = { left: "right", right: "left" }[horizontal] ?? "center";
  pen.textBaseline = "middle";
  const gap = (trace.marker?.size ?? 0) / 2;
  const across = ({ left: -1, right: 1 }[horizontal] ?? 0) * (gap && gap + 2);
  const down = ({ top: -1, bottom: 1 }[vertical] ?? 0) * (0.7 * trace.textfont.size + gap / 2);
  // An outline in the paper's colour keeps a label readable over lines and shading.
  const outline = haloColour ?? trace.textfont.shadow?.match(/rgba.*?\)/)[0];
  Object.assign(pen, { lineJoin: "round", lineWidth: haloColour ? 12 : 3.5, strokeStyle: outline && themed(outline) });
  // Labels are placed for their English, so a longer translation is narrowed. Two captions may share a row.
  const whole = pen.canvas.width / pixelRatio();
  const room = (x) => (trace.textfont.size < 14 && horizontal !== "center" ? 0.38 * whole : ({ left: x + across, right: whole - x - across }[horizontal] ?? 0.6 * whole));
  const widest = (x) => (language.code === "en" ? Infinity : Math.max(room(x), 84));
  const taken = []; // on a small figure, a label is left out where it would run into another
  points.forEach((point, i) => {
    if (!point) return;
    const width = Math.min(pen.measureText(trace.text[i]).width, widest(point[0])) + 2;
    const isCrowded = ([x, y, other]) => Math.abs(x - point[0]) < (width + other) / 2 && Math.abs(y - point[1]) < 0.8 * trace.textfont.size;
    if (taken.some(isCrowded)) return;
    taken.push([...point, width]);
    const before = { left: 0, center: width / 2, right: width }[pen.textAlign]; // no label is cut by the edge
    const x = clamp(point[0] + across, before, pen.canvas.width / pixelRatio() - width + before);
    const place = [trace.text[i], x, Math.max(point[1] + down, 0.55 * trace.textfont.size), width];
    if (outline) pen.strokeText(...place);
    pen.fillText(...place);
  });
}

function arrow(pen, { line, marker }, [[x0, y0], [x1, y1]]) {
  const heading = Math.atan2(y1 - y0, x1 - x0);
  const [x, y] = [x1 - marker.standoff * Math.cos(heading), y1 - marker.standoff * Math.sin(heading)];
  const barb = (turn) => [x - 12 * Math.cos(heading + turn), y - 12 * Math.sin(heading + turn)];
  stroke(pen, { line }, [[x0, y0], [x, y]]);
  stroke(pen, { fill: true, fillcolor: line.color }, [barb(0.4), [x, y], barb(-0.4)]);
}

const PAINTERS = { lines: stroke, "lines+markers": arrow, markers, text, "markers+text": text }; // that marker only keeps a gap
