// Sets the tick labels of a painted figure as plain text. Plotly would take longer to move them than all the
// rest of a slider's round trip does.
import { drawAccents } from "./accents.js";
import { element } from "./dom.js";
import { language } from "./language.js";
import { themed } from "./theme.js";

const NAMES = ["xaxis", "yaxis"];
const GAP = 5;
// In ems: the height that a label with a bar or a tail needs, the space between two in a row, and how far one
// may stand from its tick.
const [LINE, SPACE, LEEWAY] = [1.35, 0.4, 0.45];
const ruler = element("canvas").getContext("2d");

// Grid lines, turned labels and markup are left to Plotly.
const isPlain = (axis) => axis?.showgrid === false && !axis.tickangle && Boolean(axis.ticktext) && !/[<&]/.test(axis.ticktext.join(""));
const changed = (layout, change) => ({ ...layout, ...Object.fromEntries(NAMES.filter((name) => isPlain(layout[name])).map((name) => [name, { ...layout[name], ...change(layout[name], name) }])) });

// Plotly still lays the labels out, unseen, so that the axis's title keeps clear of them.
export const withUnseenTicks = (layout) => changed(layout, ({ tickfont }) => ({ tickfont: { ...tickfont, color: "transparent" } }));
// All that Plotly needs of them is the room that they take. That does not shrink from what is `drawn`, or the
// axis's title would jump to and fro during a drag.
export function withoutTicks(layout, drawn) {
  const room = ({ ticktext }, name) => Math.max(drawn?.[name]?.room ?? 0, ...ticktext.map((text) => text.length));
  return changed(layout, (axis, name) => ({ tickvals: null, ticktext: null, room: room(axis, name) }));
}

// Returns the labels with their places. Those that would touch are moved apart, each as little as it can be.
function spread(labels) {
  const runs = []; // of labels that stand edge to edge
  for (const label of [...labels].sort((a, b) => a.pixel - b.pixel)) {
    let run = [label];
    for (;;) {
      let length = 0;
      const offsets = run.map(({ room }) => (length += room) - room / 2);
      const start = run.reduce((sum, { pixel }, i) => sum + pixel - offsets[i], 0) / run.length;
      if (runs.length && runs.at(-1).end > start) run = [...runs.pop().labels, ...run];
      else {
        runs.push({ end: start + length, labels: run.map((each, i) => ({ ...each, place: start + offsets[i] })) });
        break;
      }
    }
  }
  return runs.flatMap((run) => run.labels);
}

// Only the browser knows an axis's length. Where it is too short, the later labels are left out, each together
// with its mirror image.
function fitted(labels, leeway) {
  let kept = [];
  for (const size of new Set(labels.map(({ value }) => Math.abs(value)))) {
    const tried = spread([...kept, ...labels.filter(({ value }) => Math.abs(value) === size)]);
    if (tried.every(({ pixel, place }) => Math.abs(place - pixel) <= leeway)) kept = tried;
  }
  return kept;
}

// Returns the left margin that a bare figure's tick labels need beside its title. A translation may need more.
export function roomForTicks({ yaxis, font }) {
  if (language.code === "en") return 0;
  ruler.font = `${yaxis.tickfont?.size ?? font.size}px ${font.family}`;
  const widest = Math.max(0, ...(yaxis.ticktext ?? []).map((text) => ruler.measureText(text).width));
  return widest && Math.ceil(widest + GAP + (yaxis.title.text ? 18 : 0));
}

// With `hasTitles`, the axes' titles are set here too.
export function drawTicks(parent, layout, axes, hasTitles) {
  const [across, up] = axes;
  const labels = NAMES.flatMap((name, i) => {
    if (!isPlain(layout?.[name])) return [];
    const { tickvals, ticktext, tickfont } = layout[name];
    const { size, family, color } = { ...layout.font, ...tickfont };
    axes[i].ticks = tickvals;
    ruler.font = `${size}px ${family}`;
    const room = (text) => (i ? LINE * size : ruler.measureText(text).width + SPACE * size);
    const wanted = tickvals.map((value, k) => ({ value, text: ticktext[k], pixel: axes[i].toPixel(value), room: room(ticktext[k]) }));
    return fitted(wanted, LEEWAY * size).map(({ text, place }) => {
      const label = element("span", { textContent: text, className: name });
      const [x, y] = i ? [across.start - GAP, place] : [place, up.start + up.length + GAP];
      Object.assign(label.style, { left: `${Math.round(x)}px`, top: `${Math.round(y)}px`, fontSize: `${size}px`, color: themed(color) });
      return label;
    });
  });
  NAMES.forEach((name, i) => {
    if (!hasTitles || !layout[name].title.text) return;
    const title = element("span", { textContent: layout[name].title.text, className: `axis-title ${name}` });
    const [x, y] = i ? [across.start - Math.max(layout.margin.l, roomForTicks(layout)) + 8, up.start + up.length / 2] : [across.start + across.length / 2, up.start + up.length + layout.margin.b - 8];
    Object.assign(title.style, { left: `${Math.round(x)}px`, top: `${Math.round(y)}px` });
    labels.push(title);
  });
  if (!labels.length && !parent.firstChild) return;
  parent.replaceChildren(...labels);
  drawAccents(parent);
}
