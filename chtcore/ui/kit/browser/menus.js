// A menu that drops from its button.
import { assign, element, uniqueId } from "./dom.js";

export function menu(_, context, draw) {
  const items = element("div", { className: "menu-items", id: uniqueId() });
  const button = element("button", { type: "button", className: "menu-button", ariaExpanded: "false" });
  const made = element("div", { role: "group" }, button, items);
  button.setAttribute("aria-controls", items.id);

  let whileOpen = null;
  const close = (takesFocus) => {
    whileOpen?.abort();
    whileOpen = null;
    button.ariaExpanded = "false";
    if (takesFocus) button.focus({ preventScroll: true });
  };
  const open = () => {
    whileOpen = new AbortController();
    button.ariaExpanded = "true";
    // On the document, because Safari gives no focus to a button that is clicked.
    const listen = (type, act) => document.addEventListener(type, act, { capture: true, signal: whileOpen.signal });
    for (const type of ["pointerdown", "focusin"]) listen(type, ({ target }) => made.contains(target) || close(false));
    listen("keydown", ({ key }) => key === "Escape" && close(true));
  };
  button.onclick = () => (whileOpen ? close(false) : open());
  items.onclick = ({ target }) => whileOpen && target.closest("a, .menu:not(.sharing) button") && close(true);
  made.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || !button.offsetParent) return;
    event.preventDefault();
    if (!whileOpen) open();
    const stops = [...items.querySelectorAll("a, button")].filter((each) => each.offsetParent);
    const at = stops.indexOf(document.activeElement);
    stops.at(at < 0 ? Math.min(step, 0) : (at + step) % stops.length).focus();
  };

  return [made, (node) => {
    assign(made, { className: `menu ${node.style}`, ariaLabel: node.spoken || node.label });
    assign(button, { textContent: node.label, ariaLabel: node.spoken || null, ariaCurrent: node.current ? "true" : null });
    draw(items, node.children, context);
  }];
}
