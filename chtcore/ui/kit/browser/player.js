// Plays recorded frames. They arrive in pieces, and the player asks for more only while it needs them.
import { assign, element } from "./dom.js";
import { host } from "./host.js";

const SPEEDS = { Slow: 4, Normal: 12, Fast: 60 }; // frames each second
const CALM = matchMedia("(prefers-reduced-motion: reduce)");
const LOOP_REST_MS = 2500;
const END = Infinity; // the position of the last frame, however many there will be

const parsed = (frame) => (typeof frame === "string" ? JSON.parse(frame) : frame);

// Returns marks part of the way to their places in the next frame.
function between(marks, next, share) {
  return marks.map((mark, i) => {
    if (mark.x?.length !== next[i]?.x?.length || !mark.x || mark.mode !== "markers") return mark;
    const mix = (name) => mark[name].map((v, j) => (v === null || next[i][name][j] === null ? v : v + share * (next[i][name][j] - v)));
    return { ...mark, x: mix("x"), y: mix("y"), ...(mark.z && { z: mix("z") }) };
  });
}

// Returns the way that gliding members have come in the last frame's time, as lines to lie beneath them.
function trails(before, now, gliding, share) {
  return now.flatMap((mark, i) => {
    if (!mark.meta?.includes("designs") || before[i]?.x?.length !== mark.x.length) return [];
    const [tail] = between([before[i]], [mark], share);
    const path = (name) => mark[name].flatMap((v, j) => [tail[name][j], v, gliding[i][name][j], null]);
    return { mode: "lines", showlegend: false, x: path("x"), y: path("y"), line: { color: mark.marker.color.replace(/[\d.]+\)$/, "0.22)"), width: 1.5 } };
  });
}

export function player(node, context, draw) {
  const { root, channel } = context;
  let [frames, isDone, id, poster] = [[], false, null, null];
  let [position, isPlaying, lastTime, shown, awaiting] = [END, false, 0, null, []];
  let [nextTick, timer, isResting] = [0, 0, false]; // the timer is for a start that is still to come
  let isHeld = false; // paused before the first frame, so that nothing more is asked for
  const named = (label) => node.brief?.labels[label] ?? label;

  const button = (textContent, onclick, style = "") =>
    element("button", { type: "button", className: `button ${style}`, textContent, onclick });
  const isMoving = () => isPlaying || isResting || (position === END && !isDone && !node.poster && !isHeld);
  const start = button("Play", toggle, node.brief ? "" : "primary");
  const scrubber = element("input", { type: "range", ariaLabel: node.brief?.labels.Moment ?? "Moment of the run", min: 0, value: 0 });
  const speed = element("select", { ariaLabel: "Speed" });
  speed.append(...Object.keys(SPEEDS).map((name) => new Option(`${name} speed`, name, false, name === "Normal")));
  const clock = element("span", { className: "clock" });
  const step = button("Step", () => seek(position === END ? END : Math.floor(position) + 1));
  const more = node.brief ? [] : [step, button("Reset", () => seek(0)), speed];
  const made = element("div", { className: node.brief ? "player brief" : "player" }, start, ...more, scrubber, clock);
  scrubber.oninput = () => seek(scrubber.value === scrubber.max ? END : Number(scrubber.value));

  const last = () => Math.max(frames.length - 1, 0);
  const index = () => Math.min(Math.floor(position), last());
  const isAtEnd = () => (position === END && Boolean(node.poster)) || (isDone && position >= last());

  function leaveFrame(changes) {
    clearTimeout(timer);
    isResting = false;
    if (node.brief) return;
    const cleared = node.clears.filter((name) => channel.params[name]).map((name) => [name, null]);
    if (cleared.length) channel.change({ ...changes, ...Object.fromEntries(cleared) });
    else channel.note(changes);
  }

  function toggle() {
    if (frames.length || node.poster || position !== END) return isMoving() ? seek(index()) : play();
    isHeld = !isHeld;
    show();
  }

  function play() {
    if (isAtEnd()) position = 0;
    [isPlaying, lastTime] = [true, performance.now()];
    leaveFrame({});
    cancelAnimationFrame(nextTick);
    nextTick = requestAnimationFrame(tick);
    show();
  }

  function playAfter(milliseconds) {
    timer = setTimeout(() => made.isConnected && play(), milliseconds);
    isResting = Boolean(node.brief.loops);
    show();
  }

  function seek(frame) {
    [position, isPlaying] = [isDone && frame >= last() ? END : frame, false];
    leaveFrame({ [node.setting]: position === END ? null : String(position) });
    show();
  }

  function tick(time) {
    if (!isPlaying || !made.isConnected) return;
    if (time >= lastTime && time - lastTime < host.frameGap()) return void (nextTick = requestAnimationFrame(tick));
    const seconds = Math.min(Math.max(time - lastTime, 0) / 1000, 0.25);
    position = Math.min(position + seconds * (node.brief?.rate ?? SPEEDS[speed.value]), last());
    lastTime = time;
    if (!isAtEnd()) {
      show();
      return void (nextTick = requestAnimationFrame(tick));
    }
    seek(END);
    if (node.brief?.loops && !CALM.matches) playAfter(LOOP_REST_MS);
  }

  function show() {
    channel.held.paused = isHeld;
    const usesPoster = node.poster && !isDone && (position === END || !frames.length);
    const needsMore = isPlaying || awaiting.length || (position === END ? !node.poster && !isHeld : position >= frames.length);
    if (!isDone && needsMore) channel.proceed({});
    const [frame, next] = usesPoster ? [poster] : frames.slice(index(), index() + 2);
    const max = isDone ? last() : Math.max(node.length - 1, last());
    assign(start, { textContent: named(isMoving() ? "Pause" : isAtEnd() ? "Replay" : "Play") });
    assign(step, { disabled: isAtEnd() });
    assign(scrubber, { max: String(max) });
    assign(scrubber, { value: String(position === END ? (usesPoster ? max : index()) : Math.floor(position)) });
    assign(scrubber, { ariaValueText: frame?.clock ?? "" });
    assign(clock, { textContent: frame?.clock ?? (isHeld ? "Paused" : node.waiting) });
    paintFrame(frame, next, position === END || CALM.matches ? 0 : position - index());
    if (!frame) return void delete made.dataset.frame;
    Object.assign(made.dataset, { run: id, frame: usesPoster ? max : index() });
    made.dispatchEvent(new Event("painted", { bubbles: true }));
  }

  // While a new recording has no frame yet, the last one's pictures must not stand in for it.
  function paintFrame(frame, next, share) {
    for (const { chart } of root.querySelectorAll(".chart")) {
      const [state, following] = [frame?.charts[chart.node.role], next?.charts[chart.node.role]];
      if (state?.glides && share && following && following.glides) {
        const marks = between(state.marks, following.marks, share);
        const before = frames[index() - 1]?.charts[chart.node.role] ?? state;
        chart.play({ ...state, marks: [...trails(before.marks, state.marks, marks, share), ...marks] });
      } else if (chart.frame !== (state ?? null)) chart.play(state ?? null);
    }
    if (frame !== shown) {
      for (const box of root.querySelectorAll("[data-role]")) {
        box.ariaBusy = String(isMoving()); // a screen reader waits for the frame at which playing ends
        draw(box, [frame?.boxes[box.dataset.role] ?? null], context);
      }
    } else if (!isMoving()) for (const box of root.querySelectorAll("[data-role][aria-busy=true]")) box.ariaBusy = "false";
    shown = frame;
  }

  context.player = {
    replay: () => ((position = 0), play()),
    isPlaying: () => isPlaying,
    // Holds the frame on show, and returns the setting that says which it is.
    hold() {
      [position, isPlaying] = [position === END ? END : index(), false];
      show();
      return { [node.setting]: position === END ? null : String(position) };
    },
    // A figure that a frame repeats is sent only once, and is left out again here.
    async allFrames() {
      if (!made.isConnected) return null;
      if (!isDone) await new Promise((resolve) => (awaiting.push(resolve), show()));
      const once = (i) => ([role, state]) => [role, state.figure === frames[i - 1]?.charts[role]?.figure ? { ...state, figure: null } : state];
      return frames.map((frame, i) => ({ ...frame, charts: Object.fromEntries(Object.entries(frame.charts).map(once(i))) }));
    },
  };

  return [made, (next) => {
    if (!poster || next.poster !== node.poster) poster = parsed(next.poster);
    node = next;
    const isNew = node.id !== id;
    if (isNew) {
      [frames, id, isPlaying, isResting, isHeld] = [[], node.id, false, false, false];
      clearTimeout(timer);
    }
    if (node.first === frames.length) {
      for (const frame of node.frames.map(parsed)) {
        for (const [role, state] of Object.entries(frame.charts)) state.figure ??= frames.at(-1)?.charts[role]?.figure;
        frames.push(frame);
      }
    }
    isDone = frames.length === node.total;
    const asked = channel.params[node.setting] ?? "";
    if (node.brief ? isNew : !isPlaying) position = /^\d+$/.test(asked) ? Number(asked) : END;
    channel.held.player = [id, frames.length];
    if (isDone) for (const resolve of awaiting.splice(0)) resolve();
    shown = null;
    const starts = isNew && node.autoplay && position === END && !CALM.matches && !context.isOffline;
    const begin = node.brief?.delay ? () => playAfter(1000 * node.brief.delay) : play;
    queueMicrotask(starts ? begin : show); // after the charts further down the tree exist
  }];
}
