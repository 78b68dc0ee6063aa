// Paints a small part of Plotly's trace language on a canvas: markers, lines, fills, text and shading.
// The same traces go to Plotly when a figure is exported.
import { assign, element } from "./dom.js";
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

export function paint(canvas, size, [across, up], traces) {
  if (!traces.length && !canvas.isUsed) return;
  canvas.isUsed = true;
  const pen = cleared(canvas, size);
  const place = (x, y) => [across._offset + across.d2p(x), up._offset + up.d2p(y)];
  for (const trace of traces) {
    pen.save();
    if (trace.cliponaxis !== false) {
      pen.beginPath();
      pen.rect(across._offset, up._offset, across._length, up._length);
      pen.clip();
    }
    if (trace.type === "heatmap") shade(pen, trace, place);
    else PAINTERS[trace.mode](pen, trace, trace.x.map((x, i) => (x === null ? null : place(x, trace.y[i]))));
    pen.restore();
  }
}

// The key beside a figure's title: a swatch and a name for each named trace.
export function drawKey(parent, traces) {
  const entry = (trace) => {
    const canvas = element("canvas", { ariaHidden: "true" });
    const pen = cleared(canvas, { width: 20, height: 14 });
    const block = [[2, 1], [18, 1], [18, 13], [2, 13]];
    if (trace.type === "bar") stroke(pen, { fill: true, fillcolor: trace.marker.color }, block);
    else if (trace.mode.includes("markers")) markers(pen, { marker: { ...trace.marker, size: 9 } }, [[10, 7]]);
    else stroke(pen, trace, trace.fill ? block : [[0, 7], [20, 7]]);
    return element("span", {}, canvas, trace.name);
  };
  parent.replaceChildren(...traces.map(entry));
}

function cleared(canvas, { width, height }) {
  assign(canvas, { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) });
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return pen;
}

function stroke(pen, { line, fill, fillcolor, fillpattern }, points) {
  pen.beginPath();
  points.forEach((point, i) => point && (points[i - 1] ? pen.lineTo(...point) : pen.moveTo(...point)));
  if (fill) {
    pen.fillStyle = themed(fillcolor);
    pen.fill();
  }
  if (fillpattern) {
    pen.clip();
    const [width, height] = [pen.canvas.width, pen.canvas.height].map((side) => side / devicePixelRatio);
    const hatching = [];
    for (let x = -height; x < width; x += fillpattern.size) hatching.push([x, height], [x + height, 0], null);
    stroke(pen, { line: { color: fillpattern.fgcolor, width: 1 } }, hatching);
  } else if (line?.width) {
    Object.assign(pen, { strokeStyle: themed(line.color), lineWidth: line.width });
    pen.setLineDash(DASHES[line.dash] ?? []);
    pen.stroke();
  }
}

function markers(pen, { marker }, points) {
  const [shape, radius] = [SHAPES[marker.symbol.replace("-open", "")], marker.size / 2];
  pen.fillStyle = themed(marker.color);
  Object.assign(pen, { strokeStyle: themed(marker.line.color), lineWidth: marker.line.width });
  for (const [x, y] of points.filter(Boolean)) {
    pen.beginPath();
    if (shape) shape.forEach(([dx, dy]) => pen.lineTo(x + dx * radius, y + dy * radius));
    else pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.closePath();
    if (!marker.symbol.endsWith("open")) pen.fill();
    pen.stroke();
  }
}

function text(pen, trace, points) {
  const [vertical, horizontal] = trace.textposition.split(" ");
  pen.font = `${trace.textfont.size}px "Source Sans", sans-serif`;
  pen.fillStyle = themed(trace.textfont.color);
  pen.textAlign = { left: "right", right: "left" }[horizontal] ?? "center";
  pen.textBaseline = "middle";
  const gap = (trace.marker?.size ?? 0) / 2;
  const across = ({ left: -1, right: 1 }[horizontal] ?? 0) * (gap && gap + 2);
  const down = ({ top: -1, bottom: 1 }[vertical] ?? 0) * (0.7 * trace.textfont.size + gap / 2);
  points.forEach((point, i) => point && pen.fillText(trace.text[i], point[0] + across, point[1] + down));
}

// A heatmap of bytes, as one colour whose opacity follows the value.
function shade(pen, { z, x0, y0, dx, dy, colorscale }, place) {
  const [rows, columns] = z.shape.split(",").map(Number);
  const [red, green, blue, opacity] = themed(colorscale[1][1]).match(/[\d.]+/g).map(Number);
  const [bytes, image] = [atob(z.bdata), new ImageData(columns, rows)];
  for (let i = 0; i < bytes.length; i++) image.data.set([red, green, blue, opacity * bytes.charCodeAt(i)], 4 * i);
  const tile = element("canvas", { width: columns, height: rows });
  tile.getContext("2d").putImageData(image, 0, 0);
  const [left, bottom] = place(x0 - dx / 2, y0 - dy / 2);
  const [right, top] = place(x0 + dx * (columns - 0.5), y0 + dy * (rows - 0.5));
  pen.transform(right - left, 0, 0, top - bottom, left, bottom);
  pen.drawImage(tile, 0, 0, 1, 1);
}

const PAINTERS = { lines: stroke, markers, text, "markers+text": text }; // that marker only keeps a gap
