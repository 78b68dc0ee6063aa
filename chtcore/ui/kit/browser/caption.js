// States a page's settings in words, for a figure that leaves the page.

const [LINE, MOST_LINES] = [135, 8]; // characters, and lines

/** Returns a control as a statement of its value. @param {any} node */
export function statement({ kind, label, value, options }) {
  const labels = Object.fromEntries(
    options ??
      (kind === "toggle"
        ? [
            ["0", "no"],
            ["1", "yes"],
          ]
        : []),
  );
  /** @type {string[]} */
  const values = kind === "chips" ? value.split(",") : [value];
  return `${label}: ${values.map((each) => (Object.hasOwn(labels, each) ? labels[each] : each)).join(", ")}`;
}

/**
 * A control in a fold counts only if the link sets it.
 * @param {any} node
 * @param {Record<string, string>} params
 * @returns {any[]}
 */
function controlsIn(node, params, isFolded = false) {
  if (node && "typed" in node) return node.value.trim() && (!isFolded || node.name in params) ? [node] : [];
  const children = node?.children ?? [];
  return children.flatMap((/** @type {any} */ each) =>
    controlsIn(each, params, isFolded || node.kind === "fold"),
  );
}

/** Returns the caption's lines. @param {any} context */
export function captionOf({ root, tree, channel: { params } }) {
  const controls = controlsIn(tree, params);
  const stated = (/** @type {string} */ name) =>
    controls.some((each) => each.name === name || params[name].split("\n").includes(each.value));
  const others = Object.keys(params).filter((name) => !stated(name) && name !== "src" && name !== "work");
  const parts = [
    document.title,
    ...controls.map(statement),
    ...others.map((name) => `${name} = ${params[name]}`),
    root.querySelector(".clock")?.textContent,
  ];
  const text = parts.filter(Boolean).join(" · ").replaceAll("\n", ", ");
  const lines = text.match(new RegExp(`.{1,${LINE}}(?= |$)|\\S{${LINE}}`, "g")) ?? [];
  return [...lines.slice(0, MOST_LINES), ...(lines.length > MOST_LINES ? ["…"] : [])].map((each) =>
    each.trim(),
  );
}
