// Light or dark follows the system, unless the link or the reader says otherwise.
import { element } from "../kit/dom.js";

const SYSTEM = matchMedia("(prefers-color-scheme: dark)");
const KEY = "cht-theme";
let chosen = new URLSearchParams(location.search).getAll("embed_options").find((each) => each.endsWith("_theme"));
try {
  chosen ??= localStorage.getItem(KEY);
} catch {
  // The browser refuses storage, so a choice lasts until the page is reloaded.
}

export const isDark = () => (chosen ? chosen === "dark_theme" : SYSTEM.matches);

// Returns the button that swaps the theme. `changed` is called at once, and at every change.
export function themeButton(changed) {
  const button = element("button", { type: "button", className: "theme" });
  const show = () => {
    document.documentElement.style.colorScheme = isDark() ? "dark" : "light";
    button.ariaPressed = String(isDark());
    changed();
  };
  button.onclick = () => {
    chosen = isDark() !== SYSTEM.matches ? null : SYSTEM.matches ? "light_theme" : "dark_theme";
    show();
    try {
      if (chosen) localStorage.setItem(KEY, chosen);
      else localStorage.removeItem(KEY);
    } catch {
      // As above.
    }
  };
  SYSTEM.addEventListener("change", show);
  show();
  return button;
}
