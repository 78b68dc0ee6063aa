// The entry point. Python sends a tree of nodes; this draws it and reports changed settings.
// The browser draws and never decides: every formula stays in Python.
import { Channel } from "./channel.js";
import { element, save } from "./dom.js";
import { useTheme } from "./theme.js";
import { draw } from "./tree.js";

let resources;

function load(folders) {
  const added = (node) =>
    new Promise((resolve, reject) => {
      Object.assign(node, { onload: resolve, onerror: () => reject(new Error(`Cannot load ${node.src ?? node.href}`)) });
      document.head.append(node);
    });
  const sheets = ["frame.css", "controls.css", "figures.css", "pages.css", "lesson.css"].map((name) =>
    added(element("link", { rel: "stylesheet", href: folders.browser + name })),
  );
  return {
    styles: Promise.all(sheets),
    // Streamlit may set window.Plotly to its own copy later, so keep ours.
    plotly: added(element("script", { src: folders.plotly + "plotly.min.js" })).then(() => window.Plotly),
  };
}

export async function show({ data, parentElement, setStateValue }) {
  const { view } = data;
  // For an address that names no page, Streamlit shows the home page.
  if (!resources) history.replaceState(history.state, "", (view.page || "./") + location.search + location.hash);
  resources ??= load(data.folders);
  await resources.styles;
  // Streamlit calls this for every reply, so the state lives on the element.
  if (parentElement.stage?.page !== view.page) {
    parentElement.stage?.root.remove();
    parentElement.stage = mount(parentElement, view);
  }
  const { stage } = parentElement;
  stage.channel.post = (request) => setStateValue("request", request);
  const isFresh = stage.channel.receive(view);
  stage.root.dataset.theme = useTheme(stage.root, view.palette);
  stage.root.classList.toggle("compiling", Boolean(view.compiling));
  if (!stage.channel.isAhead && !view.again?.file) draw(stage.root, [view.tree], stage);
  if (isFresh && view.download) save(view.download.name, new Blob([view.download.text]));
  stage.channel.proceed(isFresh || !view.answers ? view.again : undefined);
}

function mount(parent, view) {
  const root = element("div", { className: "cht" });
  parent.append(root);
  const channel = new Channel(root, view);
  root.addEventListener("click", (event) => {
    const anchor = event.target.closest("a[href]");
    const inNewTab = event.metaKey || event.ctrlKey || event.shiftKey;
    if (!anchor || inNewTab || anchor.origin !== location.origin) return;
    event.preventDefault(); // a reload would take a second, and forget the reader's own problem
    channel.follow(anchor);
  });
  // Streamlit reads single letters as shortcuts: R runs the page again.
  root.addEventListener("keydown", (event) => event.stopPropagation());
  return { page: view.page, root, channel, plotly: resources.plotly };
}
