// Undo and redo of a page's settings. A whole drag is one step, and the tab keeps the steps.
import { assign, element } from "./dom.js";
import { store, stored } from "./storage.js";

const MOST_STEPS = 100;

/** @typedef {{ undo: string, redo: string, ignored: string[] }} History */

/**
 * @param {History} node
 * @param {any} context
 */
export function history(node, { channel, root, leaving, page }) {
  /** @type {{ steps: Record<string, string>[], at: number }} */
  let { steps, at } = stored(`history-${page}`) ?? { steps: [], at: -1 };
  let isPressed = false;
  const current = () =>
    Object.fromEntries(
      Object.entries(channel.params)
        .filter(([name]) => !node.ignored.includes(name))
        .sort(),
    );

  function note() {
    if (channel.isAnswered && !isPressed && JSON.stringify(current()) !== JSON.stringify(steps[at])) {
      steps = [...steps.slice(0, at + 1), current()].slice(-MOST_STEPS);
      at = steps.length - 1;
      store(`history-${page}`, { steps, at });
    }
    assign(made, { hidden: steps.length < 2 });
    assign(undo, { disabled: at < 1 });
    assign(redo, { disabled: at === steps.length - 1 });
  }

  /** @param {number} offset */
  async function go(offset) {
    await channel.answered();
    note();
    if (!steps[at + offset]) return;
    const cleared = Object.keys(current()).map((name) => [name, null]);
    channel.change({ ...Object.fromEntries(cleared), ...steps[(at += offset)] });
    store(`history-${page}`, { steps, at });
  }

  const [undo, redo] = [node.undo, node.redo].map((textContent, i) =>
    element("button", { type: "button", className: "button quiet", textContent, onclick: () => go(i || -1) }),
  );
  const made = element("div", { className: "history", hidden: true }, undo, redo);
  const options = { signal: leaving.signal, capture: true };
  root.addEventListener("pointerdown", () => (isPressed = true), options);
  for (const type of ["pointerup", "pointercancel"]) {
    addEventListener(type, () => ((isPressed = false), note()), options);
  }
  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    const isTyping = event.target instanceof Element && event.target.matches("input:not([type]), textarea");
    if (isTyping || !(event.ctrlKey || event.metaKey) || !/^[zy]$/i.test(event.key)) return;
    event.preventDefault();
    go(event.shiftKey || event.key === "y" ? 1 : -1);
  };
  addEventListener("keydown", onKey, options);
  return [made, note];
}
