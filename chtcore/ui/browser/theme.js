// Follows Streamlit's light or dark theme. Python writes light colours, and this swaps them.
import { differs } from "./dom.js";

let swaps = null;

export function useTheme(root, palette) {
  const isDark = getComputedStyle(root.closest(".stApp")).colorScheme.includes("dark");
  swaps = isDark ? new Map(Object.values(palette).map(([light, dark]) => [light.join(), dark.join()])) : null;
  if (differs(root, "theme", isDark)) {
    for (const [name, pair] of Object.entries(palette)) {
      root.style.setProperty(`--${name}`, `rgb(${pair[Number(isDark)]})`);
    }
  }
  return isDark ? "dark" : "light";
}

// Any text that holds colours, in the current theme.
export function themed(text) {
  return swaps ? text.replace(/rgba\((\d+,\d+,\d+),/g, (all, rgb) => `rgba(${swaps.get(rgb) ?? rgb},`) : text;
}
