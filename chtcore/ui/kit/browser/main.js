// The entry point. Python sends a tree of nodes; this draws it and reports changed settings.
// The browser draws and never decides: every formula stays in Python.
import { isEmbedded } from "./address.js";
import { Channel } from "./channel.js";
import { postDirectly } from "./direct.js";
import { element, save } from "./dom.js";
import { keepFigureInView } from "./pin.js";
import { isStreamlitDark, scrollMenuWithPage, STREAMLIT_CSS, useCurlyTheta } from "./private.js";
import { lightMarksOfTerms } from "./terms.js";
import { siteCss, useTheme } from "./theme.js";
import { draw } from "./tree.js";

const STYLE_SHEETS = ["frame.css", "controls.css", "figures.css"];
const looks = new Map(); // each page's colours and CSS, which Python sends only once
let resources;

function load(folders) {
  const added = (node) =>
    new Promise((resolve, reject) => {
      Object.assign(node, { onload: resolve, onerror: () => reject(new Error(`Cannot load ${node.src ?? node.href}`)) });
      document.head.append(node);
    });
  useCurlyTheta();
  scrollMenuWithPage();
  const absolute = (address) => new URL(address, location.href).href;
  const files = { styles: STYLE_SHEETS.map((name) => absolute(folders.browser + name)), plotly: absolute(folders.plotly + "plotly.min.js") };
  return {
    files,
    styles: Promise.all(files.styles.map((href) => added(element("link", { rel: "stylesheet", href })))),
    siteStyle: document.head.appendChild(element("style")),
    // Streamlit may set window.Plotly to its own copy later, so keep ours.
    plotly: added(element("script", { src: files.plotly })).then(() => window.Plotly),
  };
}

export async function show({ data, parentElement, setStateValue }) {
  const { view } = data;
  // For an address that names no page, Streamlit shows the home page.
  if (!resources) history.replaceState(history.state, "", (view.page || "./") + location.search + location.hash);
  resources ??= load(data.folders);
  if (view.look) looks.set(view.page, view.look);
  await resources.styles;
  if (!parentElement.isConnected) return; // the reader has left for another page meanwhile
  // Streamlit calls this for every reply, so the state lives on the element.
  if (parentElement.context?.page !== view.page) {
    parentElement.context?.root.remove();
    parentElement.context = mount(parentElement, view);
  }
  const { context } = parentElement;
  context.token = view.token;
  context.channel.post = async (request) => {
    const reply = await postDirectly(context.page, context.token, request);
    if (!context.root.isConnected) return;
    if (!reply) return setStateValue("request", request);
    context.isDirect = true;
    update(context, reply);
  };
  useTheme(context.root, context.look.palette, isStreamlitDark(context.root));
  // Streamlit repeats its last reply when the theme changes, and direct replies may have overtaken that.
  if (context.isDirect && !context.channel.awaits(view)) return context.tree && draw(context.root, [context.tree], context);
  update(context, view);
}

function update(context, view) {
  const { root, channel } = context;
  const isFresh = channel.receive(view);
  if (context.isDirect && !isFresh) return;
  root.dataset.busy = view.busy ?? "";
  if (!channel.isAhead && !view.again?.file) draw(root, [(context.tree = view.tree)], context);
  if (isFresh && view.download) save(view.download.name, new Blob([view.download.text]));
  channel.proceed(isFresh || !view.answers ? view.again : undefined);
}

function mount(parent, view) {
  const root = parent.appendChild(element("div", { className: isEmbedded() ? "cht embedded" : "cht" }));
  const [channel, look] = [new Channel(root, view), looks.get(view.page)];
  channel.held.look = true;
  resources.siteStyle.textContent = STREAMLIT_CSS + siteCss(look);
  root.addEventListener("click", (event) => {
    const anchor = event.target.closest("a[href]");
    const inNewTab = event.metaKey || event.ctrlKey || event.shiftKey || anchor?.target;
    if (!anchor || inNewTab || anchor.origin !== location.origin) return;
    event.preventDefault(); // a reload would take a second, and forget what the server keeps for the reader
    channel.follow(anchor);
  });
  // Streamlit reads single letters as shortcuts: R runs the page again.
  root.addEventListener("keydown", (event) => event.stopPropagation());
  const context = { page: view.page, root, channel, look, plotly: resources.plotly, files: resources.files };
  lightMarksOfTerms(context);
  keepFigureInView(root);
  return context;
}
