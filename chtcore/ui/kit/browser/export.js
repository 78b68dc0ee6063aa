// Saves a figure as SVG or PNG for a slide, with its title, key, marks and handles, or as a web page.
import { withOverlines } from "./accents.js";
import { element, fileStem, save } from "./dom.js";
import { captionOf } from "./caption.js";
import { isPartial, saveAsWebPage } from "./share.js";
import { themed } from "./theme.js";
import { say } from "./language.js";

const SLIDE = { width: 960, height: 600 };
const CAPTION_LINE = 17; // pixels
const FONT = "Helvetica, Arial, sans-serif"; // an image cannot use the page's font, so it must not be laid out in it

export function exportButtons(chart, isBare) {
  const button = (format) =>
    element("button", {
      type: "button",
      textContent: format.toUpperCase(),
      ariaLabel: say("Save this figure as {{format}}", { format: format.toUpperCase() }),
      onclick: () => download(chart, format),
    });
  const page = element("button", { type: "button", textContent: "HTML", ariaLabel: "Save this figure as a web page" });
  // A figure that a player moves is saved with its whole page, so that it still plays.
  page.onclick = () => saveAsWebPage(chart.context, page, chart.node.role ? null : chart);
  return element("span", { className: "export" }, button("svg"), button("png"), ...(chart.context.isOffline || isBare ? [] : [page]));
}

export async function download(chart, format) {
  const Plotly = await chart.context.plotly({ is3d: Boolean(chart.node.figure.layout.scene) });
  const { title: own, traces, layout } = chart.figure ?? chart.node.figure; // a click may come before the first drawing
  const title = own || (chart.element.closest(".lane")?.querySelector("h2") ?? chart.context.root.querySelector("h1"))?.textContent || "";
  const style = getComputedStyle(chart.element);
  const handle = ({ at: [x, y], hue, text }) => ({
    x: [x], y: [y], text: [text], mode: "markers+text", textposition: "top center", showlegend: false,
    marker: { size: 14, color: style.getPropertyValue(`--${hue}`) },
  });
  // Our key shows a name as it is, but Plotly's legend would read it as markup.
  const asText = (text) => element("p", { textContent: text }).innerHTML;
  const all = [...traces.map((trace) => ({ ...trace, name: asText(trace.name ?? "") })), ...chart.marks, ...chart.node.handles.map(handle)];
  const [data, look] = JSON.parse(themed(`[${JSON.stringify(all)},${withOverlines(JSON.stringify(layout))}]`));
  const margin = Object.fromEntries(Object.entries(look.margin).map(([side, size]) => [side, size + 24]));
  const caption = captionOf(chart.context);
  const [room, height] = [margin.b + 8, SLIDE.height + CAPTION_LINE * caption.length];
  [margin.t, margin.b] = [margin.t + 64, margin.b + 16 + CAPTION_LINE * caption.length];
  const below = { xref: "paper", yref: "paper", x: 0, y: 0, xanchor: "left", yanchor: "top", xshift: 20 - margin.l, yshift: -room, align: "left", showarrow: false };
  look.annotations = [...(look.annotations ?? []), { ...below, text: caption.map(asText).join("<br>"), font: { size: 13 } }];
  if (look.yaxis?.scaleanchor) for (const axis of [look.xaxis, look.yaxis]) axis.constrain = "domain";
  const font = { size: 20, color: style.getPropertyValue("--ink") };
  Object.assign(look, {
    margin,
    font: { ...look.font, family: FONT },
    title: { text: withOverlines(asText(isPartial(chart.context) ? `${title} (partial results)` : title)), x: 0.02, y: 0.965, font },
    showlegend: true,
    legend: { orientation: "h", traceorder: "normal", x: 0.015, xref: "container", y: 0.92, yref: "container", yanchor: "top" },
  });
  if (look.scene) look.scene.camera.eye = chart.space.eye(Math.hypot(...Object.values(look.scene.camera.eye)));
  const url = await Plotly.toImage({ data, layout: look }, { format, ...SLIDE, height, scale: format === "png" ? 2 : 1 });
  save(`${fileStem(title, "figure")}.${format}`, await (await fetch(url)).blob());
}
