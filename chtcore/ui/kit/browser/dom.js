// Small helpers for building elements.
import { drawAccents } from "./accents.js";
import { say } from "./language.js";

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  if (tag === "button") drawAccents(made);
  return made;
}

// Writes only what differs, since every write makes the browser lay the page out again.
export function assign(target, properties) {
  for (const [name, value] of Object.entries(properties)) {
    if (target[name] === value) continue;
    target[name] = value;
    if (name === "textContent") drawAccents(target);
  }
}

// Returns whether `value` differs from the one last seen under `name` on this element.
export function differs(target, name, value) {
  const text = JSON.stringify(value);
  const seen = (target.seen ??= {});
  return seen[name] !== text && Boolean((seen[name] = text));
}

// Present enlarges the page by `scale`. A canvas then needs more pixels, and a pointer's way is shorter.
export const screen = { scale: 1 };
export const pixelRatio = () => devicePixelRatio * screen.scale;

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export function save(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

export const fileStem = (title, fallback) =>
  title.toLowerCase().replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "").slice(0, 60) || fallback;

export async function copy(text, button) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Browsers offer the clipboard only on localhost and https. A class's server may be neither.
    const area = element("textarea", { value: text });
    button.after(area);
    area.select();
    const isCopied = document.execCommand("copy");
    area.remove();
    if (!isCopied) return prompt(say("This browser does not let the page copy. Copy it from here:"), text);
  }
  button.classList.add("copied");
  setTimeout(() => button.classList.remove("copied"), 1500);
}

let count = 0;
export const uniqueId = () => `cht-${++count}`;
