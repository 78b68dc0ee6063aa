// The controls that change a setting. Each reports while it moves.
import { assign, differs, element, uniqueId } from "./dom.js";
import { say } from "./language.js";

const TYPING_MS = 450;

// The label, the help and the reporting that all controls share.
// `build(set, id)` returns the control's elements and a function that shows a node's value in them.
function control(build) {
  return (node, context) => {
    const id = uniqueId();
    const set = (value) =>
      context.channel.change(
        {
          ...Object.fromEntries(node.clears.map((name) => [name, null])),
          ...node.also,
          [node.name]: value === node.default ? null : value,
        },
        undefined,
        true,
      );
    const [parts, showValue] = build(set, id, node);
    const label = element("label", { htmlFor: id, id: `${id}-label` });
    const tip = element("span", { className: "tip", role: "tooltip", id: `${id}-tip` });
    const help = element("button", { className: "help", type: "button", textContent: "?" });
    help.setAttribute("aria-describedby", tip.id);
    const made = element("div", { className: `control ${node.kind}` });
    made.append(element("div", { className: "caption" }, label, help, tip), ...parts);
    made.dataset.name = node.name;
    let isNew = true;
    return [made, (next) => {
      node = next;
      assign(made.dataset, { unset: node.default ?? node.value });
      assign(label, { textContent: node.label });
      assign(tip, { textContent: node.help });
      assign(help, { hidden: !node.help, ariaLabel: say("About {{label}}", node) });
      // A reply to an older request must not pull the control back from under the reader.
      if (isNew || context.channel.settled) showValue(node);
      isNew = false;
    }];
  };
}

function textBox(tag, properties, set) {
  const box = element(tag, { spellcheck: false, autocomplete: "off", autocapitalize: "off", ...properties });
  let timer = null;
  const report = () => {
    if (timer === null) return;
    clearTimeout(timer);
    timer = null;
    set(box.value);
  };
  box.addEventListener("input", () => {
    clearTimeout(timer);
    // Half a number ("-", "1e") is not yet a mistake.
    const unfinished = properties.inputMode && !Number.isFinite(Number(box.value || "x"));
    timer = setTimeout(unfinished ? () => {} : report, TYPING_MS);
  });
  box.addEventListener("change", report);
  box.addEventListener("blur", report);
  const show = (node) => {
    const isSame = document.activeElement === box && properties.inputMode && +box.value === +node.typed;
    if (timer === null && !isSame) assign(box, { value: node.typed });
    assign(box, { ariaInvalid: String(node.invalid) });
  };
  return [box, show];
}

const option = ([value, textContent]) => element("option", { value, textContent });

export const controls = {
  slider: control((set, id, node) => {
    const range = element("input", { type: "range", id });
    if (node.log) range.dataset.log = "true";
    const [box, showTyped] = textBox("input", { inputMode: "text", ariaLabel: say("{{label}}, typed", node) }, set);
    const position = (value) => (node.log ? Math.log10(value) : Number(value));
    const value = () => String(node.log ? Number((10 ** range.value).toPrecision(2)) : Number(range.value));
    range.addEventListener("input", () => {
      box.value = range.ariaValueText = value();
      set(box.value);
    });
    return [[box, range], (next) => {
      node = next;
      const low = node.low > 0 ? Math.max(node.low, node.step) : node.low; // smaller values can be typed
      const ends = { min: String(position(low)), max: String(position(node.high)) };
      assign(range, { ...ends, step: String(node.log ? (ends.max - ends.min) / 100 : node.step) });
      if (Number(value()) !== Number(node.value)) range.value = position(node.value);
      assign(range, { ariaValueText: node.value });
      showTyped(node);
    }];
  }),

  field: control((set, id, { rows, numeric, placeholder, focus }) => {
    const shape = rows > 1 ? { rows } : numeric ? { inputMode: "text", className: "numeric" } : {};
    const [box, show] = textBox(rows > 1 ? "textarea" : "input", { id, placeholder, ...shape }, set);
    if (focus) queueMicrotask(() => box.focus({ preventScroll: true }));
    return [[box], show];
  }),

  select: control((set, id) => {
    const select = element("select", { id, onchange: () => set(select.value) });
    // A select cuts a long label short, so the style sheet writes the label over it, where it can wrap.
    const picker = element("div", { className: "picker" }, select);
    const showLabel = () => assign(picker.dataset, { label: select.selectedOptions[0]?.textContent ?? "" });
    select.addEventListener("change", showLabel);
    return [[picker], (node) => {
      if (differs(select, "options", node.options)) select.replaceChildren(...node.options.map(option));
      assign(select, { value: node.value, ariaInvalid: String(node.invalid) });
      showLabel();
    }];
  }),

  segments: control((set, id) => {
    const group = element("div", { className: "group", role: "group" });
    group.setAttribute("aria-labelledby", `${id}-label`);
    return [[group], (node) => {
      if (differs(group, "options", node.options)) {
        const button = ([value, textContent]) =>
          element("button", { type: "button", value, textContent, onclick: () => set(value) });
        group.replaceChildren(...node.options.map(button));
      }
      for (const button of group.children) assign(button, { ariaPressed: String(button.value === node.value) });
    }];
  }),

  chips: control((set, id) => {
    const group = element("div", { className: "group" });
    return [[group], (node) => {
      if (!differs(group, "state", [node.value, node.options])) return;
      const chosen = node.chosen ?? node.value.split(",");
      const labels = Object.fromEntries(node.options);
      const chip = (name) =>
        element("button", {
          type: "button",
          className: "chip",
          textContent: labels[name].split(":")[0],
          ariaLabel: `Remove ${labels[name]}`,
          disabled: chosen.length === 1,
          onclick: () => set(chosen.filter((other) => other !== name).join()),
        });
      const others = node.options.filter(([name]) => !chosen.includes(name));
      const add = element("select", { id, disabled: chosen.length >= node.most });
      const under = (names) => others.filter(([name]) => names.includes(name)).map(option);
      const loose = others.filter(([name]) => !node.groups.some(([, names]) => names.includes(name)));
      add.append(...[["", add.disabled ? `${node.most} at most` : "Add…"], ...loose].map(option));
      add.append(...node.groups.map(([label, names]) => element("optgroup", { label }, ...under(names))));
      add.onchange = () => set([...chosen, add.value].join());
      const hadFocus = group.contains(document.activeElement);
      group.replaceChildren(...chosen.map(chip), add);
      if (hadFocus) (add.disabled ? group.firstChild : add).focus();
    }];
  }),

  toggle: control((set, id) => {
    const box = element("input", { type: "checkbox", id, onchange: () => set(box.checked ? "1" : "0") });
    return [[box], (node) => assign(box, { checked: node.value === "1" })];
  }),
};
