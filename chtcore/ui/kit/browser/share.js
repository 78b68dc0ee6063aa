// Takes a page elsewhere: as a link, as a frame in a course page, or as one HTML file that needs no server.
import { statement } from "./caption.js";
import { copy, element, fileStem, save } from "./dom.js";
import { host } from "./host.js";
import { say } from "./language.js";

const PARTIAL = "Partial results: this was saved before the work had finished.";
export const isPartial = ({ tree }) => tree.style.split(" ").includes("partial");

export function share(_, context) {
  const address = () => host.publicAddress(context.channel.addressToCopy());
  const button = (textContent, act, style = "") =>
    element("button", { type: "button", className: `button quiet ${style}`, textContent, onclick: ({ target }) => act(target) });
  const embed = (target) => {
    const source = new URL(address());
    source.searchParams.set("embed", "true");
    const frame = element("iframe", { src: source.href, title: document.title, width: "100%", height: "760" });
    copy(frame.outerHTML, target);
  };
  const open = element("a", { className: "button quiet open-whole", textContent: say("Open in the app ↗"), target: "_blank" });
  open.onpointerdown = open.onfocus = () => (open.href = address());
  const made = element(
    "div",
    { className: "share" },
    open,
    button(say("Copy link"), (target) => copy(address(), target)),
    button(say("Embed"), embed, "embed"),
    button(say("Save as web page"), (target) => saveAsWebPage(context, target)),
  );
  made.querySelector(".embed").title = say("Copy HTML that shows this view in another page, without the navigation");
  return [made, () => (open.href = host.publicAddress(context.channel.address))];
}

// Saves the page, or only the `chart` that is given. A run is first played out to its end.
export async function saveAsWebPage(context, button, chart = null) {
  button.disabled = true;
  try {
    await context.channel.answered();
    const figure = chart?.node;
    const frames = figure ? null : await context.player?.allFrames();
    const page = figure ? { ...context.tree.children[1], children: [{ ...figure, style: "alone" }] } : context.tree.children[1];
    const warning = isPartial(context) ? { kind: "plain", tag: "p", style: "notice", text: PARTIAL } : null;
    const saved = {
      tree: { ...context.tree, children: [withoutServer({ ...page, children: [warning, ...page.children] }, frames)] },
      look: context.look,
      params: context.channel.params,
      address: host.publicAddress(context.channel.address),
      home: host.publicAddress(new URL(host.link("./"), location.href)),
    };
    const title = figure?.figure.title || context.root.querySelector("h1")?.textContent || document.title;
    save(`${fileStem(title, "page")}.html`, new Blob([await asDocument(title, saved, context.files)], { type: "text/html" }));
  } finally {
    button.disabled = false;
  }
}

// Returns a node as it can stand with no server: a control becomes a statement of its value.
function withoutServer(node, frames) {
  if (!node || ["button", "copyLink", "upload", "restoreDraft", "anchor", "menu", "progress", "present", "history", "snapshot", "saved", "languages"].includes(node.kind)) return null;
  if (node.kind === "player") return { ...node, first: 0, frames, total: frames.length, poster: null };
  if ("typed" in node) {
    if (!node.value.trim()) return null;
    return { kind: "plain", tag: "p", style: "small setting", text: statement(node) };
  }
  if (!node.children) return node;
  const children = node.children.map((child) => withoutServer(child, frames));
  // A label goes with the buttons that it stood for, and so does a heading, a fold or a column.
  const isLost = (i) => Boolean(node.children[i]) && !children[i];
  if (node.style?.startsWith("row") && children[0]?.kind === "plain" && children[0].style === "small" && isLost(1)) children[0] = null;
  if (children.some((_, i) => isLost(i)) && children.every((child) => !child || /^h[2-6]$/.test(child.tag))) return null;
  if (node.tag === "table") {
    const [[header], rows] = children.map((part) => part?.children ?? []);
    const ends = rows.map((row) => row?.children.at(-1));
    if (ends.includes(null) && ends.every((cell) => !cell || cell.text === "")) header.children.pop();
  }
  return { ...node, children };
}

const read = async (address) => (await fetch(address)).text();

const asAddress = (script) =>
  new Promise((resolve) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result) });
    reader.readAsDataURL(new Blob([script], { type: "text/javascript" }));
  });

// Collects a module and all that it imports, each under a name that an import map can resolve.
async function collectModules(name, imports) {
  if (`cht/${name}` in imports) return imports;
  imports[`cht/${name}`] = null;
  const source = await read(new URL(name, import.meta.url));
  const relative = /^(import .* from )"\.\/([\w.]+)";$/gm;
  imports[`cht/${name}`] = await asAddress(source.replace(relative, '$1"cht/$2";'));
  await Promise.all([...source.matchAll(relative)].map((match) => collectModules(match[2], imports)));
  return imports;
}

async function asDocument(title, saved, files) {
  const [imports, plotly, ...styles] = await Promise.all([
    collectModules("offline.js", {}),
    read(files.plotly).then(asAddress),
    ...files.styles.map(read),
  ]);
  const json = (value) => JSON.stringify(value).replaceAll("<", "\\u003c"); // no text can end its script
  return `<!doctype html>
<html lang="${document.querySelector(".page").lang}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
${element("title", { textContent: title }).outerHTML}<link rel="icon" href="data:,">
<style>${styles.join("\n")}</style><script type="importmap">${json({ imports })}</script></head>
<body><script type="application/json" id="saved">${json(saved)}</script><script src="${plotly}"></script>
<script type="module">import "cht/offline.js";</script></body></html>`;
}
