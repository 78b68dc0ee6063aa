// Present: the page is laid out for a small screen and enlarged to fill the window, and a clicker steps through it.
import { isPresenting, setOwnSetting } from "./address.js";
import { assign, element, screen } from "./dom.js";
import { host } from "./host.js";

const [WIDTH, HEIGHT] = [960, 540]; // the smallest text has 12 pixels, and so 24 at 1920 × 1080
const [ONWARD, BACK] = [
  ["PageDown", "ArrowRight", "ArrowDown", " "],
  ["PageUp", "ArrowLeft", "ArrowUp"],
];

/** @typedef {{ label: string, leave: string, back: string, onward: string }} Present */

/**
 * @param {Present} node
 * @param {any} context
 */
export function present(node, { root, channel, leaving, isOffline }) {
  const made = element("button", { type: "button", className: "button quiet present", hidden: isOffline });

  function show() {
    const isOn = isPresenting() && !isOffline;
    screen.scale = isOn ? Math.max(Math.min(innerWidth / WIDTH, innerHeight / HEIGHT), 1) : 1;
    root.classList.toggle("presenting", isOn);
    root.style.setProperty("--scale", screen.scale);
    assign(made, { textContent: isOn ? node.leave : node.label });
  }

  function toggle() {
    setOwnSetting("present", isPresenting() ? null : "1");
    show();
    channel.change({});
  }

  /** As on a slide, a press first shows what is still hidden. @param {boolean} isOnward */
  async function step(isOnward) {
    await channel.answered();
    const offered = isOnward
      ? [...root.querySelectorAll(".reveal"), ...root.querySelectorAll(".actions .primary")]
      : [];
    const [next, address] = [
      offered.find((each) => each.offsetParent && (each.pathname ?? channel.path) === channel.path),
      isOnward ? node.onward : node.back,
    ];
    if (next) next.click();
    else if (address) channel.follow(element("a", { href: host.link(address) }));
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const { key, target } = event;
    if (!isPresenting() || !made.isConnected || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === "Escape" && !root.querySelector("[aria-expanded=true]")) return toggle();
    // A control in focus keeps its own keys, but never a clicker's.
    const own =
      key === " " ? "button, input, select, textarea, summary" : ".handle, input, select, textarea, .menu *";
    const isTaken = !key.startsWith("Page") && target instanceof Element && target.matches(own);
    if (isTaken || ![...ONWARD, ...BACK].includes(key)) return;
    event.preventDefault();
    event.stopPropagation();
    step(ONWARD.includes(key));
  }

  made.onclick = () => (toggle(), made.blur());
  addEventListener("keydown", onKey, { capture: true, signal: leaving.signal });
  addEventListener("resize", () => made.isConnected && show(), { signal: leaving.signal });
  return [made, (/** @type {Present} */ next) => ((node = next), show())];
}
