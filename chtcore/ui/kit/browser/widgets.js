// Buttons, uploads and other pieces that hold no setting.
import { addressOf, setOwnSetting } from "./address.js";
import { assign, copy, differs, element } from "./dom.js";
import { host } from "./host.js";
import { drawKey } from "./marks.js";
import { bestScore, readBookmark, writeBookmark } from "./storage.js";
import { themed } from "./theme.js";
import { say } from "./language.js";

const GLIDE_MS = 2200;
const SVG = "http://www.w3.org/2000/svg";

// Moves a slider by itself, as slowly as a reader would, and stops if the reader takes it.
function glide(range, value, done) {
  const [from, start] = [Number(range.value), performance.now()];
  const to = range.dataset.log ? Math.log10(value) : Number(value);
  let last = range.value;
  const move = (time) => {
    if (!range.isConnected || range.matches(":active")) return;
    const share = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : Math.max(time - start, 0) / GLIDE_MS;
    if (share >= 1) return done();
    range.value = from + share * (to - from);
    if (range.value !== last) range.dispatchEvent(new Event("input", { bubbles: true }));
    last = range.value;
    requestAnimationFrame(move);
  };
  requestAnimationFrame(move);
}

const base64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });

export const widgets = {
  button(node, context) {
    const { channel, root } = context;
    const made = element("button", { type: "button" });
    made.onclick = () => {
      const { changes, action, replaces, glides } = node;
      if (replaces) channel.draft?.setAside();
      const cleared = replaces ? Object.keys(channel.params).map((name) => [name, null]) : [];
      const frame = action && !replaces && root.querySelector(".player") ? context.player.hold() : {};
      const apply = () => channel.change({ ...frame, ...Object.fromEntries(cleared), ...changes }, action && { action });
      const [name, value] = Object.entries(changes)[0] ?? [];
      const range = glides && root.querySelector(`[data-name="${name}"] input[type=range]`);
      if (range) glide(range, value, apply);
      else apply();
    };
    return [made, (next) => {
      node = next;
      const ariaPressed = node.pressed === null ? null : String(node.pressed);
      assign(made, { textContent: node.label, className: `button ${node.style}`, ariaPressed, ariaLabel: node.spoken || null });
    }];
  },

  restoreDraft({ label }, { channel }) {
    const made = element("button", { type: "button", className: "button quiet", textContent: label });
    made.onclick = () => channel.restoreDraft();
    return [made, () => assign(made, { hidden: !channel.draft?.earlier.length })];
  },

  // Opening a link replaces no bookmark, since the link may be somebody else's. Acting on the page does.
  bookmark({ label, carried }, context) {
    const { channel, page } = context;
    const anchor = element("a", { className: "button", textContent: label });
    const made = element("div", { className: "bookmark", hidden: true }, anchor);
    return [made, () => {
      const [kept, isBlank] = [readBookmark(page), !Object.keys(channel.params).length];
      const isOwn = context.hasActed && !isBlank;
      const earlier = carried.filter((name) => name in kept).map((name) => [name, kept[name]]);
      if (isOwn) writeBookmark(page, { ...Object.fromEntries(earlier), ...channel.params });
      const isOffered = !isOwn && !context.isOffline && Object.entries(kept).some(([name, value]) => channel.params[name] !== value);
      anchor.href = addressOf(channel.path, kept);
      made.hidden &&= !isOffered; // it keeps its room, so that nothing moves under a finger
      made.style.visibility = isOffered ? "" : "hidden";
    }];
  },

  copyLink(node, { channel }) {
    const made = element("button", { type: "button", className: "button" });
    made.onclick = () => {
      const address = channel.addressToCopy(node.settings);
      if (node.page) address.pathname = new URL(host.link(node.page), location.href).pathname;
      copy(host.publicAddress(address), made);
    };
    return [made, (next) => assign(made, { textContent: (node = next).label })];
  },

  languages() {
    const made = element("div", { className: "languages", role: "group" });
    const choose = (code) => {
      setOwnSetting("lang", code);
      location.reload();
    };
    return [made, ({ names, chosen }) => {
      if (!differs(made, "languages", [names, chosen])) return;
      const button = ([lang, textContent]) => element("button", { type: "button", className: "button quiet", lang, textContent, ariaPressed: String(lang === chosen), onclick: () => choose(lang) });
      made.replaceChildren(...Object.entries(names).map(button));
      made.ariaLabel = say("Language");
    }];
  },

  span() {
    const bar = element("div");
    const made = element("div", { ariaHidden: "true" }, bar);
    return [made, ({ start, end, style }) => {
      assign(made, { className: `span ${style}` });
      Object.assign(bar.style, { left: `${100 * start}%`, right: `${100 * (1 - end)}%` });
    }];
  },

  best() {
    const made = element("span", { className: "best", role: "img" });
    return [made, ({ name, score, texts }) => {
      const [textContent, ariaLabel] = texts[bestScore(name, score)] ?? texts[score];
      assign(made, { textContent, ariaLabel });
    }];
  },

  code(_, { channel }) {
    const text = element("pre", { tabIndex: 0 });
    const button = element("button", { type: "button", className: "button" });
    button.onclick = async () => {
      await channel.answered();
      copy(text.textContent, button);
    };
    return [element("div", { className: "code" }, button, text), (node) => {
      assign(text, { textContent: node.text });
      assign(button, { textContent: node.label });
    }];
  },

  upload({ name, label, accept, limit, kept }, { channel }) {
    // iOS greys out a file whose ending it does not know, such as .toml, if that is asked for.
    const input = element("input", { type: "file", accept: navigator.maxTouchPoints ? "" : accept });
    input.onchange = async () => {
      const [file] = input.files;
      if (!file) return;
      // An oversized file is never read: Python gets its size, and words the refusal.
      const content = file.size <= limit ? await base64(file) : "";
      const id = Math.random().toString(36).slice(2);
      channel.upload({ for: name, id, name: file.name, size: file.size, base64: content }, kept);
      input.value = "";
    };
    return [element("label", { className: "button upload" }, label, input), () => {}];
  },

  drawing() {
    const made = document.createElementNS(SVG, "svg");
    made.setAttribute("role", "img");
    made.classList.add("drawing");
    return [made, ({ label, size, paths }) => {
      made.setAttribute("aria-label", label);
      made.setAttribute("viewBox", `0 0 ${size.join(" ")}`);
      if (!differs(made, "paths", paths)) return;
      made.replaceChildren(...paths.map(([outline, hue]) => {
        const path = document.createElementNS(SVG, "path");
        path.setAttribute("d", outline);
        path.style.fill = `var(--${hue})`;
        return path;
      }));
    }];
  },

  legend() {
    const [title, entries] = [element("span"), element("span", { className: "key" })];
    return [element("div", { className: "row small" }, title, entries), (node) => {
      assign(title, { textContent: node.title, hidden: !node.title });
      if (differs(entries, "traces", themed(JSON.stringify(node.traces)))) drawKey(entries, node.traces);
    }];
  },

  progress() {
    const [bar, text] = [element("progress", { ariaLabel: say("Progress") }), element("span")];
    return [element("div", { className: "progress" }, bar, text), (node) => {
      assign(bar, { value: node.share });
      assign(text, { textContent: node.text });
    }];
  },
};
