// Saves the figure of one role as a picture, or films all the figures that the page's player moves.
import { assign, element, save } from "./dom.js";
import { download } from "./export.js";

const HEIGHT = 480; // pixels
const REST_MS = 1200; // on the last frame
const TYPES = ["video/webm", "video/mp4"];

/** @param {any} root */
const played = (root) =>
  [...root.querySelectorAll(".chart")]
    .map(({ chart }) => chart)
    .filter((chart) => chart.node.role && chart.area.offsetWidth);

/** @param {any} context */
async function film({ root, player, page }) {
  const sources = played(root).map((chart) => chart.canvas);
  const widths = sources.map(({ width, height }) => 2 * Math.round((HEIGHT * width) / height / 2));
  const canvas = element("canvas", { width: widths.reduce((a, b) => a + b, 0), height: HEIGHT });
  const pen = canvas.getContext("2d");
  const mimeType = TYPES.find((type) => MediaRecorder.isTypeSupported(type)) ?? "";
  const recorder = new MediaRecorder(canvas.captureStream(30), { mimeType, videoBitsPerSecond: 3e6 });
  recorder.ondataavailable = ({ data }) => save(`${page}.${mimeType.split("/")[1]}`, data);
  await player.allFrames();
  let [hasBegun, endedAt] = [false, Infinity];
  // An encoder takes a while to start, and drops what it is shown meanwhile.
  recorder.onstart = () => ((hasBegun = true), player.replay());
  recorder.start();
  while (root.isConnected && performance.now() < endedAt + REST_MS) {
    pen.fillStyle = getComputedStyle(root).getPropertyValue("--paper");
    pen.fillRect(0, 0, canvas.width, HEIGHT);
    sources.reduce(
      (left, source, i) => (pen.drawImage(source, left, 0, widths[i], HEIGHT), left + widths[i]),
      0,
    );
    if (hasBegun && !player.isPlaying()) endedAt = Math.min(endedAt, performance.now());
    await new Promise(requestAnimationFrame);
  }
  recorder.stop();
}

/**
 * @param {{ label: string, role: string, busy: string }} node
 * @param {any} context
 */
export function snapshot({ label, role, busy }, context) {
  const made = element("button", { type: "button", className: "button quiet", textContent: label });
  made.onclick = async () => {
    const charts = [...context.root.querySelectorAll(".chart")].map(({ chart }) => chart);
    if (role) return download(charts.find((chart) => chart.node.role === role) ?? charts[0], "png");
    assign(made, { textContent: busy, disabled: true });
    await film(context).finally(() => assign(made, { textContent: label, disabled: false }));
  };
  const canFilm = () => "MediaRecorder" in window && played(context.root).length > 0;
  return [made, () => queueMicrotask(() => assign(made, { hidden: !role && !canFilm() }))];
}
