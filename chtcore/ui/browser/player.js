// Plays a run's frames. They arrive in pieces: the player asks for more only while it needs them.
import { assign, element } from "./dom.js";

const SPEEDS = { Slow: 4, Normal: 12, Fast: 60 }; // frames of the run each second
const CALM = matchMedia("(prefers-reduced-motion: reduce)");

// Members glide from one generation to the next.
function between(marks, next, share) {
  if (!next || !share) return marks;
  return marks.map((mark, i) => {
    if (next[i]?.x.length !== mark.x.length) return mark;
    const mix = (name) => mark[name].map((v, j) => (v === null ? v : v + share * (next[i][name][j] - v)));
    return { ...mark, x: mix("x"), y: mix("y") };
  });
}

export function player({ root, channel }, draw) {
  let film = { id: null, frames: [], done: false };
  let [position, isPlaying, lastTime, shown] = [0, false, 0, null];

  const button = (textContent, onclick, style = "") =>
    element("button", { type: "button", className: `button ${style}`, textContent, onclick });
  const start = button("Start", () => (isPlaying ? seek(position) : play()), "primary");
  const scrubber = element("input", { type: "range", ariaLabel: "Moment of the run", min: 0, value: 0 });
  const speed = element("select", { ariaLabel: "Speed" });
  speed.append(...Object.keys(SPEEDS).map((name) => new Option(name, name, false, name === "Normal")));
  const clock = element("span", { className: "clock" });
  const [step, reset] = [button("Step", () => seek(Math.floor(position) + 1)), button("Reset", () => seek(0))];
  const made = element("div", { className: "player" }, start, step, reset, speed, scrubber, clock);
  scrubber.oninput = () => seek(Number(scrubber.value));

  const last = () => Math.max(film.frames.length - 1, 0);
  const atEnd = () => film.done && position >= last();

  function play() {
    if (atEnd()) position = 0;
    [isPlaying, lastTime] = [true, performance.now()];
    requestAnimationFrame(tick);
    show();
  }

  function seek(frame) {
    [position, isPlaying] = [Math.floor(film.done ? Math.min(frame, last()) : frame), false];
    channel.note({ frame: position ? String(position) : null });
    show();
  }

  function tick(time) {
    if (!isPlaying || !made.isConnected) return;
    const seconds = Math.min(Math.max(time - lastTime, 0) / 1000, 0.25);
    position = Math.min(position + seconds * SPEEDS[speed.value], last());
    lastTime = time;
    if (atEnd()) return seek(position);
    show();
    requestAnimationFrame(tick);
  }

  // While a new run has no frame yet, the last run's pictures must not stand in for it.
  function clear() {
    for (const { chart } of root.querySelectorAll(".chart")) if (chart.frame) chart.play(null);
    draw(root.querySelector(".standings"), [], { root, channel });
    delete made.dataset.frame;
  }

  function show() {
    if (!film.done && (isPlaying || position >= film.frames.length)) channel.proceed({});
    assign(start, { textContent: isPlaying ? "Pause" : atEnd() ? "Replay" : position ? "Resume" : "Start" });
    const index = Math.min(Math.floor(position), last());
    const [frame, next] = film.frames.slice(index, index + 2);
    assign(scrubber, { max: String(film.done ? last() : Math.max(film.length - 1, last())) });
    assign(scrubber, { value: String(Math.floor(position)) });
    assign(clock, { textContent: frame?.clock ?? film.waiting });
    if (!frame) return clear();
    const share = next?.scene === frame.scene && !CALM.matches ? position - index : 0;
    for (const { chart } of root.querySelectorAll(".chart")) {
      const { role } = chart.node;
      if (role === "population") {
        chart.play({ figure: film.scenes[frame.scene], marks: between(frame.population, next?.population, share) });
      } else if (role && frame !== shown) {
        chart.play(role === "duels" ? { marks: frame.duels } : { reveal: frame.evaluations });
      }
    }
    if (frame !== shown) draw(root.querySelector(".standings"), [frame.standings], { root, channel });
    shown = frame;
    Object.assign(made.dataset, { run: film.run, frame: index });
    made.dispatchEvent(new Event("painted", { bubbles: true }));
  }

  return [made, (node) => {
    if (node.id !== film.id) {
      // Another view of the same run keeps its place. Another run starts where its link says.
      if (node.run !== film.run) [position, isPlaying] = [node.position, false];
      film = { id: node.id, run: node.run, frames: [], scenes: [] };
    }
    if (node.first === film.frames.length) {
      film.frames.push(...node.frames);
      for (const frame of node.frames) if (frame.figure) film.scenes[frame.scene] = frame.figure;
    }
    Object.assign(film, { done: film.frames.length === node.total, length: node.length, waiting: node.waiting });
    if (film.done) position = Math.min(position, last());
    channel.held.film = [film.id, film.frames.length];
    shown = null;
    queueMicrotask(show); // after the charts further down the tree exist
  }];
}
