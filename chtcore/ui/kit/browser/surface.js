// Turns a Plotly surface trace into pixels, each with its depth, so that what lies behind it can be told.
import { channels, colourAt } from "./bands.js";
import { element } from "./dom.js";
import { themed } from "./theme.js";

const LIGHT = [0.35, -0.45, 0.82]; // the direction that it comes from
const SHADOW = 0.22; // how much darker a face is when it is turned away from the light

function heightsOf({ z }) {
  if (!z.bdata) return z.flat();
  return new Float32Array(Uint8Array.from(atob(z.bdata), (letter) => letter.charCodeAt(0)).buffer);
}

// With contours, each band between two levels has one colour.
function colourTable({ colorscale, contours }, span) {
  const scale = colorscale.map(([stop, colour]) => [stop, channels(themed(colour))]);
  const band = (contours.z.size ?? 0) / span;
  const level = (share) => (band ? Math.min((Math.floor(share / band) + 0.5) * band, 1) : share);
  return Array.from({ length: 256 }, (_, value) => colourAt(scale, level(value / 255)));
}

// Each corner of the lattice as [across, down, depth, height from 0 to 255, brightness].
function corners(trace, heights, low, span, { toBox, toScreen }, zoom) {
  const [columns, rows] = [trace.x.length, trace.y.length];
  const points = Array.from(heights, (z, i) => toBox(trace.x[i % columns], trace.y[Math.floor(i / columns)], z));
  return points.map((point, i) => {
    const slope = (axis, before, after) => (points[after][2] - points[before][2]) / (points[after][axis] - points[before][axis]) || 0;
    const [column, row] = [i % columns, Math.floor(i / columns)];
    const a = slope(0, i - (column > 0), i + (column < columns - 1));
    const b = slope(1, i - columns * (row > 0), i + columns * (row < rows - 1));
    const facing = (LIGHT[2] - a * LIGHT[0] - b * LIGHT[1]) / Math.hypot(a, b, 1);
    const [x, y, depth] = toScreen(point);
    return [x * zoom, y * zoom, depth, (255 * (heights[i] - low)) / span, 1 - SHADOW * (1 - Math.max(facing, 0))];
  });
}

function fill({ data, width, height }, depths, colours, p, q, r) {
  const area = (q[0] - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (q[1] - p[1]);
  if (!area) return;
  const [left, right] = [Math.max(Math.ceil(Math.min(p[0], q[0], r[0])), 0), Math.min(Math.max(p[0], q[0], r[0]), width - 1)];
  const [top, bottom] = [Math.max(Math.ceil(Math.min(p[1], q[1], r[1])), 0), Math.min(Math.max(p[1], q[1], r[1]), height - 1)];
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const v = ((x - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (y - p[1])) / area; // the weights of q and r
      const w = ((q[0] - p[0]) * (y - p[1]) - (x - p[0]) * (q[1] - p[1])) / area;
      const u = 1 - v - w;
      const at = y * width + x;
      const depth = u * p[2] + v * q[2] + w * r[2];
      if (u < -1e-9 || v < -1e-9 || w < -1e-9 || !(depth > depths[at])) continue;
      const colour = colours[(u * p[3] + v * q[3] + w * r[3]) | 0] ?? colours[0];
      const brightness = u * p[4] + v * q[4] + w * r[4];
      depths[at] = depth;
      for (let i = 0; i < 3; i++) data[4 * at + i] = colour[i] * brightness;
      data[4 * at + 3] = 255;
    }
  }
}

// Returns the surface as a canvas, and a function that says whether it hides a point on the screen.
export function renderSurface(trace, camera, size, zoom) {
  const [width, height] = [size.width, size.height].map((side) => Math.ceil(side * zoom));
  const [image, depths] = [new ImageData(width, height), new Float32Array(width * height).fill(-Infinity)];
  const heights = heightsOf(trace);
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const [span, columns] = [high - low || 1, trace.x.length];
  const [colours, lattice] = [colourTable(trace, span), corners(trace, heights, low, span, camera, zoom)];
  for (let i = 0; i < lattice.length - columns; i++) {
    if (i % columns === columns - 1) continue;
    fill(image, depths, colours, lattice[i], lattice[i + 1], lattice[i + columns]);
    fill(image, depths, colours, lattice[i + 1], lattice[i + columns + 1], lattice[i + columns]);
  }
  const canvas = element("canvas", { width, height });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return { canvas, hides: ([x, y, depth]) => depths[Math.round(y * zoom) * width + Math.round(x * zoom)] > depth + 0.03 };
}
