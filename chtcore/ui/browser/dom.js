// Small helpers for building elements.

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Writes only what differs, since every write makes the browser lay the page out again.
export function assign(target, properties) {
  for (const [name, value] of Object.entries(properties)) {
    if (target[name] !== value) target[name] = value;
  }
}

// Whether `value` differs from the one last seen under `name` on this element.
export function differs(target, name, value) {
  const text = JSON.stringify(value);
  const seen = (target.seen ??= {});
  return seen[name] !== text && Boolean((seen[name] = text));
}

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export function save(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

let count = 0;
export const uniqueId = () => `cht-${++count}`;
