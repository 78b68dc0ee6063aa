// Paints a lattice of bytes, as Plotly's heatmap and filled contour traces describe one. A picture is kept
// with its trace, since it takes far longer to work out than to draw.
import { element, pixelRatio } from "./dom.js";
import { themed } from "./theme.js";

const MAX_SIDE = 560; // pixels
const pictures = new WeakMap();
const recent = []; // a drag brings new traces, of which some are as before

export const channels = (colour) => colour.match(/[\d.]+/g).map((text, i) => Number(text) * (i === 3 ? 255 : 1));

export function colourAt(scale, share) {
  const next = Math.max(scale.findIndex(([stop]) => stop >= share), 1);
  const [[low, from], [high, to]] = scale.slice(next - 1, next + 1);
  return from.map((value, i) => value + ((share - low) / (high - low)) * (to[i] - value));
}

// A contour trace has one colour for each band between two levels, and a heatmap one for each value.
function colourTable({ contours }, scale) {
  const level = (value) => (contours ? Math.min((Math.floor(value / contours.size) + 0.5) * contours.size, 255) : value);
  const table = new Uint8ClampedArray(Array.from({ length: 256 }, (_, value) => colourAt(scale, level(value) / 255)).flat());
  return new Uint32Array(table.buffer);
}

function picture(trace, scale, width, height) {
  const [rows, columns] = trace.z.shape.split(",").map(Number);
  const bytes = Uint8Array.from(atob(trace.z.bdata), (letter) => letter.charCodeAt(0));
  const [image, colours] = [new ImageData(width, height), colourTable(trace, scale)];
  const pixels = new Uint32Array(image.data.buffer);
  const line = new Float32Array(columns);
  for (let row = 0; row < height; row++) {
    const y = ((row + 0.5) / height) * (rows - 1);
    const [first, up] = [Math.floor(y) * columns, y % 1];
    for (let i = 0; i < columns; i++) line[i] = bytes[first + i] + up * (bytes[first + columns + i] - bytes[first + i]);
    for (let column = 0; column < width; column++) {
      const x = ((column + 0.5) / width) * (columns - 1);
      const i = x | 0;
      pixels[row * width + column] = colours[(line[i] + (x - i) * (line[i + 1] - line[i]) + 0.5) | 0];
    }
  }
  const canvas = element("canvas", { width, height });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

export function paintLattice(pen, trace, place) {
  const { x0, y0, dx, dy } = trace;
  const [rows, columns] = trace.z.shape.split(",").map(Number);
  const [[left, bottom], [right, top]] = [place(x0, y0), place(x0 + dx * (columns - 1), y0 + dy * (rows - 1))];
  const scale = trace.colorscale.map(([stop, colour]) => [stop, channels(themed(colour))]);
  const pixels = [right - left, bottom - top].map((side) => Math.max(Math.min(Math.round(side * pixelRatio()), MAX_SIDE), 1));
  const size = trace.contours ? pixels : [columns, rows]; // only the edges of bands need every pixel
  const key = JSON.stringify([scale, size]);
  if (pictures.get(trace)?.key !== key) {
    const content = JSON.stringify([trace.z, trace.contours]);
    const made = recent.find((each) => each.key === key && each.content === content) ?? { key, content, canvas: picture(trace, scale, ...size) };
    recent.splice(0, Infinity, made, ...recent.filter((each) => each !== made).slice(0, 3));
    pictures.set(trace, made);
  }
  pen.transform(right - left, 0, 0, top - bottom, left, bottom);
  pen.imageSmoothingEnabled = !trace.contours || pixels.includes(MAX_SIDE); // a picture of the right size needs none, and it is slow
  pen.drawImage(pictures.get(trace).canvas, 0, 0, 1, 1);
}
