// Paints a figure in three dimensions, and lets the reader turn it. Plotly needs WebGL for that, and without a
// graphics card it manages three frames a second. So it draws these figures only when they are exported.
import { assign, clamp, pixelRatio } from "./dom.js";
import { cleared, markers, stroke } from "./marks.js";
import { renderSurface } from "./surface.js";
import { themed } from "./theme.js";

const TURNS = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }; // as a drag, in pixels
const RADIANS_PER_PIXEL = 0.01;
const MARGIN = 34; // pixels, for the axes' labels
const MARKER_SCALE = 1.8; // Plotly draws a marker this much larger in three dimensions

const unescaped = (text) => text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
const tickText = (value) => String(Number(value.toPrecision(3))).replace("-", "−");

export class Space {
  #angles = null; // the eye's bearing and its height above the floor
  #surface = null;
  #pointer = null; // its last event, while it drags
  #isQueued = false;

  constructor(area, repaint) {
    assign(area, { tabIndex: 0, role: "group", ariaLabel: "Drag the figure, or press the arrow keys, to turn it" });
    area.classList.add("turnable");
    const turn = (across, down) => {
      const [bearing, height] = this.#angles;
      this.#angles = [bearing - RADIANS_PER_PIXEL * across, clamp(height + RADIANS_PER_PIXEL * down, -1.4, 1.5)];
      if (!this.#isQueued) requestAnimationFrame(() => ((this.#isQueued = false), repaint()));
      this.#isQueued = true;
    };
    area.addEventListener("pointerdown", (event) => {
      this.#pointer = event;
      area.setPointerCapture(event.pointerId);
    });
    area.addEventListener("pointermove", (event) => {
      if (!this.#pointer) return;
      turn(event.clientX - this.#pointer.clientX, event.clientY - this.#pointer.clientY);
      this.#pointer = event;
    });
    area.addEventListener("lostpointercapture", () => {
      this.#pointer = null;
      repaint();
    });
    area.addEventListener("keydown", (event) => {
      if (!TURNS[event.key]) return;
      event.preventDefault();
      turn(...TURNS[event.key]);
    });
  }

  // The eye as Plotly places it, at this distance.
  eye(distance) {
    const [bearing, height] = this.#angles;
    const flat = distance * Math.cos(height);
    return { x: flat * Math.cos(bearing), y: flat * Math.sin(bearing), z: distance * Math.sin(height) };
  }

  paint(canvas, size, { traces, layout }, marks) {
    const { x, y, z } = layout.scene.camera.eye;
    this.#angles ??= [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
    const [camera, pen] = [this.#camera(layout.scene, size), cleared(canvas, size)];
    const sheet = traces.find(({ type }) => type === "surface");
    const zoom = this.#pointer ? 0.6 : Math.min(1.25 * pixelRatio(), 2); // coarser in motion, to keep up
    const key = JSON.stringify([this.#angles, size, zoom, themed(sheet.colorscale[0][1])]);
    if (this.#surface?.sheet !== sheet || this.#surface.key !== key) {
      this.#surface = { sheet, key, ...renderSurface(sheet, camera, size, zoom) };
    }
    const clouds = [...traces, ...marks].filter(({ type }) => type === "scatter3d");
    const places = clouds.map((cloud) => cloud.x.map((_, i) => camera.toScreen(camera.toBox(cloud.x[i], cloud.y[i], cloud.z[i]))));
    const paintClouds = (areHidden) =>
      clouds.forEach(({ marker }, i) => {
        const chosen = places[i].filter((place) => this.#surface.hides(place) === areHidden);
        markers(pen, { marker: { ...marker, size: MARKER_SCALE * marker.size } }, chosen);
      });
    const paintLabels = paintAxes(pen, layout, camera);
    paintClouds(true);
    pen.globalAlpha = sheet.opacity;
    pen.drawImage(this.#surface.canvas, 0, 0, size.width, size.height);
    pen.globalAlpha = 1;
    paintClouds(false);
    paintLabels();
  }

  // `toBox` centres a point in a box of the scene's aspect. `toScreen` then gives its pixel and its nearness.
  #camera(scene, { width, height }) {
    const [ranges, sides] = [[..."xyz"].map((name) => scene[`${name}axis`].range), [..."xyz"].map((name) => scene.aspectratio[name])];
    const [[sinB, cosB], [sinH, cosH]] = this.#angles.map((angle) => [Math.sin(angle), Math.cos(angle)]);
    const diagonal = Math.hypot(sides[0], sides[1]);
    const scale = Math.min((width - 2 * MARGIN) / diagonal, (height - 1.5 * MARGIN) / (Math.abs(sinH) * diagonal + cosH * sides[2]));
    return {
      sides,
      toBox: (...point) => point.map((value, i) => ((value - ranges[i][0]) / (ranges[i][1] - ranges[i][0] || 1) - 0.5) * sides[i]),
      toScreen([x, y, z]) {
        const towards = x * cosB + y * sinB;
        return [width / 2 + scale * (y * cosB - x * sinB), (height - MARGIN / 2) / 2 - scale * (z * cosH - towards * sinH), towards * cosH + z * sinH];
      },
    };
  }
}

// Paints the floor and the upright axis, and returns a function that paints their labels.
function paintAxes(pen, { scene, font, paper_bgcolor }, { sides, toScreen }) {
  const place = (shares) => toScreen(shares.map((share, i) => (share - 0.5) * sides[i]));
  const line = (from, to) => stroke(pen, { line: { color: scene.xaxis.gridcolor, width: 1 } }, [from, to].map((shares) => place(shares).slice(0, 2)));
  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    line([share, 0, 0], [share, 1, 0]);
    line([0, share, 0], [1, share, 0]);
  }
  const floor = [[0, 0, 0], [0, 1, 0], [1, 0, 0], [1, 1, 0]];
  const [nearest, leftmost] = [(a, b) => place(b)[2] - place(a)[2], (a, b) => place(a)[0] - place(b)[0]].map((order) => [...floor].sort(order)[0]);
  const along = (corner, axis, share) => corner.map((value, i) => (i === axis ? share : value));
  line(leftmost, along(leftmost, 2, 1));

  const label = (text, shares, away, pixels) => {
    const [[x, y], [x1, y1]] = [place(shares), place(away)];
    const [length, half] = [Math.hypot(x1 - x, y1 - y) || 1, pen.measureText(text).width / 2];
    const across = x + ((x1 - x) / length) * (pixels + (pixels > 20 ? half / 2 : 0));
    const at = [clamp(across, half, pen.canvas.width / pixelRatio() - half), y + ((y1 - y) / length) * pixels];
    pen.strokeText(text, ...at);
    pen.fillText(text, ...at);
  };
  return () => {
    const [fillStyle, strokeStyle] = [themed(font.color), themed(paper_bgcolor)];
    Object.assign(pen, { font: '13px "Source Sans", sans-serif', textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3, fillStyle, strokeStyle });
    [..."xyz"].forEach((name, axis) => {
      const { range, title, showticklabels = true } = scene[`${name}axis`];
      const at = (share) => along(axis === 2 ? leftmost : nearest, axis, share);
      const outside = (share) => at(share).map((value, i) => (i === axis || i === 2 ? value : 3 * value - 1));
      for (const share of showticklabels ? [0, 1] : []) label(tickText(range[share]), at(0.04 + 0.92 * share), outside(0.04 + 0.92 * share), 13);
      if (axis === 2) label(title.text, at(1), at(2), 14);
      else label(unescaped(title.text), at(0.5), outside(0.5), 34);
    });
  };
}
