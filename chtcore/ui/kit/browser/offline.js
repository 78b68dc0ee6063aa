// The entry point of a page that was saved as one HTML file. It plays and scrubs, and asks no server.
import { element } from "./dom.js";
import { host } from "./host.js";
import { lightMarksOfTerms } from "./terms.js";
import { siteCss, useTheme } from "./theme.js";
import { draw } from "./tree.js";

const { tree, look, params, address, home } = JSON.parse(document.getElementById("saved").textContent);
const root = document.body.appendChild(element("main", { className: "cht offline" }));
const page = "html { color-scheme: light dark; } body { margin: 0; } .cht { min-height: 100vh; background: var(--paper); }";
document.head.append(element("style", { textContent: page + siteCss(look) }));

host.link = (href) => new URL(href, home).href;
const note = (changes) => Object.assign(params, changes);
const channel = { params, held: {}, settled: true, note, change: note, proceed() {}, answered() {} };
const context = { root, channel, look, tree, plotly: async () => window.Plotly, isOffline: true };
const dark = matchMedia("(prefers-color-scheme: dark)");

function show() {
  useTheme(root, look.palette, dark.matches);
  draw(root, [tree], context);
}

dark.addEventListener("change", show);
show();
lightMarksOfTerms(context);
const source = element("a", { href: address, textContent: "Open it there" });
root.querySelector(".page").append(element("p", { className: "small" }, "This is a saved copy, so its settings are fixed. If the app is running: ", source, "."));
