// Buttons, uploads and other pieces that hold no setting.
import { assign, differs, element } from "./dom.js";
import { drawKey } from "./marks.js";
import { themed } from "./theme.js";

async function copy(text, button) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Browsers offer the clipboard only on localhost and https. A class's server may be neither.
    const area = element("textarea", { value: text });
    button.after(area);
    area.select();
    const isCopied = document.execCommand("copy");
    area.remove();
    if (!isCopied) return prompt("This browser does not let the page copy. Copy it from here:", text);
  }
  button.classList.add("copied");
  setTimeout(() => button.classList.remove("copied"), 1500);
}

const base64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });

export const widgets = {
  button(node, { channel }) {
    const made = element("button", { type: "button" });
    made.onclick = () => {
      // Streamlit's own hosting serves the app in a frame under /~/+, which is no part of its public address.
      if (node.action === "copy link") return copy(channel.address.href.replace("/~/+/", "/"), made);
      if (node.replaces) channel.draft?.setAside();
      const cleared = node.replaces ? Object.keys(channel.params).map((name) => [name, null]) : [];
      channel.change({ ...Object.fromEntries(cleared), ...node.changes }, node.action && { action: node.action });
    };
    return [made, (next) => {
      node = next;
      const ariaPressed = node.pressed === null ? null : String(node.pressed);
      assign(made, { textContent: node.label, className: `button ${node.style}`, ariaPressed });
    }];
  },

  takeBack({ label }, { channel }) {
    const made = element("button", { type: "button", className: "button quiet", textContent: label });
    made.onclick = () => channel.takeBack();
    return [made, () => assign(made, { hidden: !channel.draft?.earlier.length })];
  },

  code() {
    const text = element("pre", { tabIndex: 0 });
    const button = element("button", { type: "button", className: "button" });
    button.onclick = () => copy(text.textContent, button);
    return [element("div", { className: "code" }, button, text), (node) => {
      assign(text, { textContent: node.text });
      assign(button, { textContent: node.label });
    }];
  },

  upload({ name, label, accept, limit, kept }, { channel }) {
    const input = element("input", { type: "file", accept });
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

  key() {
    const [title, entries] = [element("span"), element("span", { className: "key" })];
    return [element("div", { className: "row small" }, title, entries), (node) => {
      assign(title, { textContent: node.title });
      if (differs(entries, "traces", themed(JSON.stringify(node.traces)))) drawKey(entries, node.traces);
    }];
  },

  progress() {
    const [bar, text] = [element("progress", { ariaLabel: "Progress" }), element("span")];
    return [element("div", { className: "progress" }, bar, text), (node) => {
      assign(bar, { value: node.share });
      assign(text, { textContent: node.text });
    }];
  },

  typeset() {
    const made = element("div", { className: "typeset", tabIndex: 0, role: "group", ariaLabel: "The problem" });
    const mirror = () => {
      const source = document.querySelector(".st-key-typeset .katex-display");
      if (source && source.outerHTML !== made.innerHTML) made.replaceChildren(source.cloneNode(true));
    };
    const timer = setInterval(() => (made.isConnected ? mirror() : clearInterval(timer)), 120);
    return [made, mirror];
  },
};
