// Draws a tree of nodes, reusing the elements that are there, so that nothing blinks or loses focus.
// A kind is a function that makes an element and returns [element, update].
import { drawAccents } from "./accents.js";
import { addressOf } from "./address.js";
import { chart } from "./chart.js";
import { controls } from "./controls.js";
import { assign, differs, element } from "./dom.js";
import { history } from "./history.js";
import { host } from "./host.js";
import { menu } from "./menus.js";
import { player } from "./player.js";
import { present } from "./present.js";
import { saved } from "./saved.js";
import { share } from "./share.js";
import { snapshot } from "./snapshot.js";
import { stored } from "./storage.js";
import { widgets } from "./widgets.js";

export const nodesIn = (node) => (node ? [node, ...(node.children ?? []).flatMap(nodesIn)] : []);

export function draw(parent, nodes, context) {
  const slots = (parent.slots ??= []);
  nodes.forEach((node, i) => {
    const identity = node ? [node.kind, node.tag, node.name, node.kind === "box" && node.role].join() : "";
    if (slots[i]?.identity !== identity) {
      const [made, update] = node ? kinds[node.kind](node, context) : [document.createComment(""), () => {}];
      if (slots[i]) remove(slots[i].made, made);
      else parent.append(made);
      slots[i] = { identity, made, update };
    }
    slots[i].update(node);
  });
  for (const slot of slots.splice(nodes.length)) remove(slot.made);
}

function remove(old, ...successor) {
  for (const each of [old, ...(old.querySelectorAll?.(".chart") ?? [])]) each.release?.();
  old.replaceWith(...successor);
}

const kinds = {
  ...controls,
  ...widgets,
  chart,
  player: (node, context) => player(node, context, draw),
  menu: (node, context) => menu(node, context, draw),
  share,
  history,
  snapshot,
  saved,
  present,

  box({ tag }, context) {
    const made = element(tag);
    return [made, (node) => {
      assign(made, { className: node.style, ariaLabel: node.label || null });
      if (node.style.startsWith("table")) assign(made, { tabIndex: 0 }); // it may scroll
      assign(made, { ariaLive: node.is_live ? "polite" : null });
      if (node.role) made.dataset.role = node.role; // a player fills it
      else draw(made, node.children, context);
    }];
  },

  anchor(_, context) {
    const made = element("a");
    return [made, (node) => {
      const carried = Object.assign({}, ...node.carries.map((name) => stored("carried")?.[name]));
      if (differs(made, "href", [node.href, carried])) made.href = node.carries.length ? addressOf(host.link(node.href), carried) : host.link(node.href);
      assign(made, { className: node.style, ariaCurrent: node.current ? "page" : null });
      draw(made, node.children, context);
    }];
  },

  fold(_, context) {
    const [summary, body] = [element("summary"), element("div", { className: "folded" })];
    const made = element("details", {}, summary, body);
    return [made, (node) => {
      if (differs(made, "label", node.label) | (differs(made, "opened", node.opened) && node.opened)) {
        made.open = node.opened;
      }
      assign(made, { className: node.style });
      assign(summary, { textContent: node.label });
      draw(body, node.children, context);
    }];
  },

  prose() {
    const made = element("div");
    return [made, (node) => {
      assign(made, { className: `prose ${node.style}` });
      if (!differs(made, "html", node.html)) return;
      made.innerHTML = node.html; // escaped by markup.py
      for (const anchor of made.querySelectorAll("a[href]")) anchor.href = host.link(anchor.getAttribute("href"));
      drawAccents(made);
    }];
  },

  style() {
    const made = element("style");
    return [made, (node) => assign(made, { textContent: node.css })];
  },

  plain({ tag }) {
    const made = element(tag);
    return [made, (node) => assign(made, { className: node.style, textContent: node.text })];
  },
};
