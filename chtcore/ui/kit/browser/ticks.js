// Sets the tick labels of a painted figure as plain text. Plotly would take longer to move them than all the
// rest of a slider's round trip does.
import { drawAccents } from "./accents.js";
import { element } from "./dom.js";
import { themed } from "./theme.js";

const NAMES = ["xaxis", "yaxis"];
const GAP = 5;

// Grid lines, turned labels and markup are left to Plotly.
const isPlain = (axis) => axis?.showgrid === false && !axis.tickangle && Boolean(axis.ticktext) && !/[<&]/.test(axis.ticktext.join(""));
const changed = (layout, change) => ({ ...layout, ...Object.fromEntries(NAMES.filter((name) => isPlain(layout[name])).map((name) => [name, { ...layout[name], ...change(layout[name]) }])) });

// Plotly still lays the labels out, unseen, so that the axis's title keeps clear of them.
export const withUnseenTicks = (layout) => changed(layout, ({ tickfont }) => ({ tickfont: { ...tickfont, color: "transparent" } }));
// All that Plotly needs of them is the room that they take.
export const withoutTicks = (layout) => changed(layout, ({ ticktext }) => ({ tickvals: null, ticktext: Math.max(...ticktext.map((text) => text.length)) }));

export function drawTicks(parent, layout, axes) {
  const [across, up] = axes;
  const labels = NAMES.flatMap((name, i) => {
    if (!isPlain(layout?.[name])) return [];
    const { tickvals, ticktext, tickfont } = layout[name];
    axes[i].ticks = tickvals;
    return tickvals.map((value, k) => {
      const label = element("span", { textContent: ticktext[k], className: name });
      const [x, y] = i ? [across.start - GAP, up.toPixel(value)] : [across.toPixel(value), up.start + up.length + GAP];
      const font = { ...layout.font, ...tickfont };
      Object.assign(label.style, { left: `${x}px`, top: `${y}px`, fontSize: `${font.size}px`, color: themed(font.color) });
      return label;
    });
  });
  if (!labels.length && !parent.firstChild) return;
  parent.replaceChildren(...labels);
  drawAccents(parent);
}
