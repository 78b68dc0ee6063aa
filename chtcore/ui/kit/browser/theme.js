// Follows the light or dark theme. Python writes light colours, and this swaps them.
import { differs } from "./dom.js";

let swaps = null;

export function useTheme(root, palette, isDark) {
  if (!differs(root, "theme", isDark)) return;
  swaps = isDark ? new Map(Object.values(palette).map(([light, dark]) => [light.join(), dark.join()])) : null;
  for (const [name, pair] of Object.entries(palette)) {
    root.style.setProperty(`--${name}`, `rgb(${pair[Number(isDark)]})`);
  }
  root.dataset.theme = isDark ? "dark" : "light";
}

// Returns any text that holds colours, in the current theme.
export function themed(text) {
  return swaps ? text.replace(/rgba\((\d+,\d+,\d+),/g, (all, rgb) => `rgba(${swaps.get(rgb) ?? rgb},`) : text;
}

// Returns the site's own CSS, with its icon and a class for each of its colours.
export function siteCss({ palette, css, icon }) {
  const hues = Object.keys(palette).map((name) => `.cht .hue-${name} { color: var(--${name}); }`);
  return [`.cht { --icon: url("data:image/svg+xml,${encodeURIComponent(icon)}"); }`, ...hues, css].join("\n");
}
