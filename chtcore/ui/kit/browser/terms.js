// While the reader points at a term or focuses it, every mark and every other term of that name lights up.

export function lightMarksOfTerms(context) {
  const { root } = context;
  const light = (name) => {
    if (name === context.lit) return;
    context.lit = name;
    for (const term of root.querySelectorAll("[data-mark]")) term.classList.toggle("lit", term.dataset.mark === name);
    for (const { chart } of root.querySelectorAll(".chart")) chart.repaint();
  };
  for (const type of ["pointerover", "focusin"]) {
    root.addEventListener(type, ({ target }) => light(target.closest("[data-mark]")?.dataset.mark));
  }
  root.addEventListener("pointerleave", () => light(undefined));
}
