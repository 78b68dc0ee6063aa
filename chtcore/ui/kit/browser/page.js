// A host loads, mounts and updates a page here. Python sends a tree of nodes, and gets back changed settings.
// The browser draws and never decides: every formula stays in Python.
import { isEmbedded, isPresenting, setOwnSetting, showAddress } from "./address.js";
import { Channel } from "./channel.js";
import { assign, element, save, screen } from "./dom.js";
import { host } from "./host.js";
import { chooseLanguage, language, say } from "./language.js";
import { keepFigureInView } from "./pin.js";
import { store, stored } from "./storage.js";
import { lightMarksOfTerms } from "./terms.js";
import { siteCss, useTheme } from "./theme.js";
import { draw, nodesIn } from "./tree.js";

const STYLE_SHEETS = ["frame.css", "controls.css", "figures.css", "present.css"];
const looks = new Map(); // each page's colours and CSS, which Python sends only once
const mounted = new Set();
const DOUBLE_TAP_MS = 400;
let resources;
let lastTap = {};

// Resolves once a page can be mounted.
export function load(folders, ownHost) {
  Object.assign(host, ownHost);
  const added = (node) =>
    new Promise((resolve, reject) => {
      Object.assign(node, { onload: resolve, onerror: () => reject(new Error(`Cannot load ${node.src ?? node.href}`)) });
      document.head.append(node);
    });
  const absolute = (address) => new URL(address, location.href).href;
  const files = { styles: STYLE_SHEETS.map((name) => absolute(folders.browser + name)), plotly: absolute(folders.plotly + "plotly.min.js") };
  const cartesian = absolute(folders.plotly + host.cartesianPlotly);
  const styles = Promise.all(files.styles.map((href) => added(element("link", { rel: "stylesheet", href }))));
  const loaded = {}; // Plotly is large, so it is fetched only for a figure that needs it
  // A host may set window.Plotly to its own copy later, so keep ours.
  const plotlyAt = (src) => (loaded[src] ??= added(element("script", { src })).then(() => window.Plotly));
  resources = {
    files,
    siteStyle: document.head.appendChild(element("style")),
    plotly: ({ is3d } = {}) => plotlyAt(is3d ? files.plotly : cartesian),
  };
  return styles;
}

export function keepLook({ page, look }) {
  if (look) looks.set(page, look);
}

export function showTheme(context, isDark) {
  useTheme(context.root, context.look.palette, isDark);
  if (context.tree) draw(context.root, [context.tree], context);
}

// See ../patches.py. What has not changed stays the same object, which tells a figure that it need not be painted.
function patched(old, patch) {
  if (!patch || patch.kind) return patch;
  if (!Object.keys(patch).length) return old;
  const node = { ...old, ...patch };
  if (patch.children) node.children = patch.children.map((child, i) => patched(old.children[i], child));
  return node;
}

export function update(context, view) {
  const { root, channel } = context;
  const isFresh = channel.receive(view);
  if (isFresh) [context.received, channel.held.tree] = [patched(context.received, view.tree), view.tree_id ?? ""]; // a recording has no id
  // A host may repeat a reply, whose patch has been applied already.
  const tree = view.tree.kind ? view.tree : context.received;
  if (!tree) return channel.change({});
  if (!channel.isAhead) speak(context, view);
  if (view.redirect && location.pathname === channel.path) {
    showAddress(new URL(host.link(view.redirect), location.href));
    return host.openPageInAddress();
  }
  if (view.carried && !channel.isAhead) store("carried", { ...stored("carried"), ...view.carried });
  if (isPresenting() && location.pathname === channel.path && !nodesIn(tree).some(({ kind }) => kind === "present")) {
    setOwnSetting("present", null);
    root.classList.remove("presenting");
    screen.scale = 1;
  }
  root.dataset.busy = view.busy ?? "";
  if (!channel.isAhead && !view.again?.file) drawTree(context, tree);
  if (isFresh && view.download) save(view.download.name, new Blob([view.download.text]));
  channel.proceed(isFresh || !view.answers ? view.again : undefined);
}

export function speak(context, { lang, page_lang, title, words }) {
  if (words) Object.assign(language, { code: lang, words });
  [context.channel.held.words, context.pageLanguage] = [language.code, page_lang];
  assign(document.documentElement, { lang });
  assign(document, { title });
  assign(context.root.dataset, { working: say("Working…") });
}

export function drawTree(context, tree) {
  keepingFocus(context.root, () => draw(context.root, [(context.tree = tree)], context));
  assign(context.root.querySelector(".page"), { lang: context.pageLanguage });
}

// A listener on the window or the document would keep the whole page in memory, so each takes `leaving.signal`.
export function unmount(context) {
  mounted.delete(context);
  context.leaving.abort();
  draw(context.root, [], context); // which releases the figures
  context.root.remove();
}

// If `change` removes the element in focus, the keyboard goes on from the nearest place that is left.
function keepingFocus(root, change) {
  const around = [];
  for (let each = document.activeElement; root.contains(each); each = each.parentElement) around.push(each);
  change();
  if (!around.length || root.contains(document.activeElement)) return;
  const box = around.find((each) => each.isConnected && each.querySelector("button, a[href]"));
  const order = [...(box?.matches(".page") ? ["h1"] : []), ".primary", "button, a[href]"];
  const heir = order.map((selector) => box?.querySelector(selector)).find(Boolean);
  if (heir?.matches("h1")) heir.tabIndex = -1;
  heir?.focus({ preventScroll: true });
}

// A double tap's second half would land on whatever the first has put in its place, such as the next question.
function ignoreSecondTaps(root) {
  let isTouch = false;
  root.addEventListener("pointerdown", (event) => (isTouch = event.pointerType === "touch"), { capture: true });
  const onClick = (event) => {
    const { clientX: x, clientY: y, timeStamp: time, detail } = event;
    const control = event.target.closest("button, a[href]");
    if (!control || !detail) return; // a key's click has no detail
    const meaning = control.textContent + (control.href ?? "");
    // iOS counts no taps, so there the time tells.
    const isSecond = (isTouch ? time - lastTap.time < DOUBLE_TAP_MS : detail === 2) && Math.hypot(x - lastTap.x, y - lastTap.y) < 30;
    const isOther = control !== lastTap.control?.deref() || (meaning !== lastTap.meaning && !control.closest(".player"));
    const isAwaited = root.classList.contains("waiting") && control.matches("a");
    if (isSecond && (isOther || isAwaited)) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else lastTap = { x, y, time, meaning, control: new WeakRef(control) };
  };
  root.addEventListener("click", onClick, { capture: true });
}

// The host must give the context's channel a `post`, which sends a request.
export function mount(parent, view) {
  for (const each of mounted) if (!each.root.isConnected) unmount(each); // a host may remove a page without a word
  const root = parent.appendChild(element("div", { className: isEmbedded() ? "cht embedded" : "cht" }));
  const leaving = new AbortController();
  screen.scale = 1;
  const [channel, look] = [new Channel(root, view, leaving.signal), looks.get(view.page)];
  const [linked, lang] = [new URLSearchParams(location.search).get("lang"), chooseLanguage(view.languages)];
  // Python says so if the link's language is not there.
  Object.assign(channel.held, { look: true, tree: "", lang: linked && !linked.toLowerCase().startsWith(lang.toLowerCase()) ? linked : lang });
  if (lang !== view.lang) channel.skipFirstView();
  resources.siteStyle.textContent = host.css + siteCss(look);
  root.addEventListener("click", (event) => {
    const anchor = event.target.closest("a[href]");
    const inNewTab = event.metaKey || event.ctrlKey || event.shiftKey || anchor?.target;
    if (!anchor || inNewTab || anchor.origin !== location.origin) return;
    event.preventDefault(); // a reload would take a second, and forget what the server keeps for the reader
    channel.follow(anchor);
  });
  const context = { page: view.page, root, channel, look, leaving, plotly: resources.plotly, files: resources.files };
  mounted.add(context);
  for (const type of ["pointerdown", "keydown", "click"]) root.addEventListener(type, () => (context.hasActed = true), { capture: true });
  ignoreSecondTaps(root);
  lightMarksOfTerms(context);
  keepFigureInView(root);
  return context;
}
