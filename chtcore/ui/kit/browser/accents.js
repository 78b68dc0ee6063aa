// A font's own bar or hat merges with a tall Greek letter, so the style sheet draws it. The text is unchanged.

const ACCENTED = /([\u0391-\u03d1])([\u0302\u0304])/;

const span = (className, ...children) => {
  const made = Object.assign(document.createElement("span"), { className });
  made.append(...children);
  return made;
};

export function drawAccents(parent) {
  if (!ACCENTED.test(parent.textContent)) return;
  const [walker, texts] = [document.createTreeWalker(parent, NodeFilter.SHOW_TEXT), []];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter(({ data }) => ACCENTED.test(data))) {
    const parts = text.data.split(ACCENTED); // plain text, a letter and its accent, in turns
    const piece = (part, i) => (i % 3 === 0 ? [part] : i % 3 === 1 ? [span("accented", part, span(parts[i + 1] === "\u0304" ? "bar" : "hat", parts[i + 1]))] : []);
    text.replaceWith(span("", ...parts.flatMap(piece)));
  }
}

// Returns a layout's JSON with its bars as Plotly's own markup.
export const withOverlines = (json) => json.replace(/([\u0391-\u03d1])\u0304/g, "<span style='text-decoration:overline'>$1</span>");
