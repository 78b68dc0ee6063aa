// On a narrow screen, a slider may lie far from its figure. While it moves, the figure is then pinned to the
// edge of the screen that is further from the slider. So it is after a click on a button in a box of the
// style "moves-figure".
const NARROW = matchMedia("(max-width: 900px)");
const LINGER_MS = { slider: 1500, button: 4000 };
const LEAST_SCALE = 0.4;
const CLEARANCE = 56; // pixels, for the slider's label and the finger on it

// The figure that answers a slider is the one marked as `main` in the smallest box that holds both, or else
// the first there.
function figureOf(slider) {
  let box = slider.parentElement;
  while (box && !box.querySelector(".chart")) box = box.parentElement;
  return box?.querySelector(".chart.main") ?? box?.querySelector(".chart");
}

export function keepFigureInView(root) {
  let [pinned, timer, isHeld] = [null, null, false];
  const release = () => {
    pinned?.classList.remove("pinned");
    pinned?.removeAttribute("style");
    pinned = null;
  };
  const pin = ({ target, type }) => {
    const isButton = type === "click" && target.matches(".moves-figure button");
    if (!NARROW.matches || !(isButton || target.type === "range")) return;
    isHeld ||= type === "pointerdown";
    clearTimeout(timer);
    if (!isHeld) timer = setTimeout(release, isButton ? LINGER_MS.button : LINGER_MS.slider);
    const area = figureOf(target)?.chart.area;
    if (!area || pinned) return;
    const [figure, slider] = [area.getBoundingClientRect(), target.getBoundingClientRect()];
    if (figure.top > -8 && figure.bottom < innerHeight + 8) return;
    const [above, below] = [slider.top, innerHeight - slider.bottom];
    const edge = above > below || isButton ? "top" : "bottom"; // a button's answer appears beneath it
    const scale = Math.min(((edge === "top" ? above : below) - CLEARANCE) / figure.height, 1);
    if (scale < LEAST_SCALE) return;
    const size = { left: `${figure.left}px`, width: `${figure.width}px`, height: `${figure.height}px` };
    Object.assign(area.style, { ...size, [edge]: "0", scale, transformOrigin: edge });
    (pinned = area).classList.add("pinned");
  };
  for (const type of ["pointerdown", "input", "click"]) root.addEventListener(type, pin);
  for (const type of ["pointerup", "pointercancel"]) {
    root.addEventListener(type, () => {
      if (isHeld) timer = setTimeout(release, LINGER_MS.slider);
      isHeld = false;
    });
  }
}
