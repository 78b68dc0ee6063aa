// A menu that drops from its button, and the bar that folds its links into menus when it runs out of room.
import { assign, element, uniqueId } from "./dom.js";

const FOLDS = ["nothing", "share", "all"]; // what the bar folds, tried in this order; see frame.css
const TOUCH = matchMedia("(pointer: coarse)");

export function menu(_, context, draw) {
  const [caption, label, current] = ["menu-caption", "menu-label", "menu-current"].map((className) => element("span", { className }));
  const items = element("div", { className: "menu-items", id: uniqueId() });
  const button = element("button", { type: "button", className: "menu-button", ariaExpanded: "false" }, label, " ", current);
  const made = element("div", { role: "group" }, caption, button, items);
  button.setAttribute("aria-controls", items.id);
  caption.ariaHidden = "true"; // the group has the same name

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
  items.onclick = ({ target }) => whileOpen && target.closest("a") && close(true);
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
    assign(made, { className: `menu ${node.style}`, ariaLabel: node.label });
    assign(button, { ariaCurrent: node.current ? "true" : null });
    for (const each of [caption, label]) assign(each, { textContent: node.label });
    assign(current, { textContent: node.current });
    draw(items, node.children, context);
  }];
}

export function bar({ label }, context, draw) {
  const made = element("nav", { className: "navigation", ariaLabel: label });
  // Measured, since no fixed width would suit every number of pages, language and size of type.
  const fit = () => {
    for (const fold of FOLDS.slice(TOUCH.matches ? 1 : 0)) {
      made.dataset.folds = fold;
      const end = made.getBoundingClientRect().right - parseFloat(getComputedStyle(made).paddingRight);
      if (made.lastChild.getBoundingClientRect().right <= end + 0.5) break;
    }
  };
  // A font may only begin to load once the bar has been measured in another. WebKit never fires `loadingdone`.
  new ResizeObserver(() => {
    fit();
    for (const face of document.fonts) if (face.status === "loading") face.loaded.then(() => made.isConnected && fit(), () => {});
  }).observe(made, { box: "border-box" });
  document.fonts.addEventListener("loadingdone", () => made.isConnected && fit(), { signal: context.leaving.signal });
  return [made, (node) => draw(made, node.children, context)];
}
