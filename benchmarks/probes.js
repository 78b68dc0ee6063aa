// Stopwatches that run inside the page. Times are in milliseconds.
const nextFrame = () => new Promise(requestAnimationFrame);
const nextEvent = (name) => new Promise((resolve) => document.addEventListener(name, resolve, { once: true }));

window.probes = {
  // From a slider's move to the frame after the plane is redrawn.
  async slide(value) {
    const slider = document.querySelector("[data-name=xi] input[type=range]");
    const plane = document.querySelector(".chart");
    const start = performance.now();
    slider.value = value;
    slider.dispatchEvent(new Event("input"));
    do await new Promise((resolve) => plane.addEventListener("drawn", resolve, { once: true }));
    while (!plane.chart.context.channel.isAnswered);
    await nextFrame();
    return performance.now() - start;
  },

  // From `act` to the frame after the page has its answer.
  async until(act) {
    const [start, root] = [performance.now(), document.querySelector(".cht")];
    const answered = new Promise((resolve) => {
      const observer = new MutationObserver(() => root.matches(".waiting") || resolve(observer.disconnect()));
      observer.observe(root, { attributeFilter: ["class"] });
    });
    act(root.parentElement.context.channel);
    await answered;
    await nextFrame();
    return performance.now() - start;
  },

  // A handle and a slider both report their moves in this way. Work that waits for the drag to rest is left out.
  async answer(changes) {
    const [start, { channel }] = [performance.now(), document.querySelector(".cht").parentElement.context];
    await new Promise((resolve) => {
      channel.receive = (view) => {
        const isFresh = Object.getPrototypeOf(channel).receive.call(channel, view);
        if (isFresh && channel.settled) resolve();
        return isFresh;
      };
      channel.change(changes);
    });
    await nextFrame();
    return performance.now() - start;
  },
  open: (href) => probes.until((channel) => channel.follow(Object.assign(document.createElement("a"), { href }))),

  // From a click on Stop to the frame in which Resume shows.
  // Until the button has changed its name and Python has come to rest. A player has Pause and Play instead.
  async stop(stop = "Stop", resume = "Resume") {
    const named = (name) => [...document.querySelectorAll("button")].find((each) => each.textContent === name);
    const start = performance.now();
    while (!named(stop)) await nextFrame();
    named(stop).click();
    while (!named(resume) || document.querySelector(".cht.waiting")) await nextFrame();
    return performance.now() - start;
  },

  // Frames each second in which `look()` differs from the frame before, and frames that were blank.
  async watch(look, isBlank, duration) {
    let [changes, blanks, last] = [0, 0, look()];
    const start = performance.now();
    while (performance.now() - start < duration) {
      await nextFrame();
      const now = look();
      changes += now !== last;
      blanks += isBlank();
      last = now;
    }
    return [(1000 * changes) / (performance.now() - start), blanks];
  },

  // The pointer circles, one step a frame. The mouse button must be down on a handle, or on a figure that turns.
  drag(duration, radius = 0.3) {
    const [area, handle] = [document.querySelector(".area"), document.querySelector(".handle:focus") ?? document.querySelector(".handle")];
    const { x, y, width, height } = area.getBoundingClientRect();
    let turn = 0;
    const look = () => {
      turn += 0.05;
      const place = { clientX: x + width * (0.5 + radius * Math.cos(turn)), clientY: y + height * (0.5 + radius * Math.sin(turn)) };
      area.dispatchEvent(new PointerEvent("pointermove", place));
      return handle?.style.transform ?? area.parentElement.chart.space.eye(1).x;
    };
    return this.watch(look, () => Boolean(handle?.hidden), duration);
  },

  // From each move of a held handle to the frame after the tally and the map have its answer.
  async tallies(count) {
    const area = document.querySelector(".area");
    const [{ x, y, width, height }, { channel }, times] = [area.getBoundingClientRect(), area.parentElement.chart.context, []];
    for (let i = 0; i < count; i++) {
      const [start, turn] = [performance.now(), 2.4 * i];
      area.dispatchEvent(new PointerEvent("pointermove", { clientX: x + width * (0.4 + 0.1 * Math.cos(turn)), clientY: y + height * (0.6 + 0.1 * Math.sin(turn)) }));
      while (!channel.isAnswered) await nextEvent("drawn");
      await nextFrame();
      times.push(performance.now() - start);
    }
    return times;
  },

  playback(duration) {
    let painted = 0;
    document.addEventListener("painted", () => painted++);
    const isBlank = () =>
      [...document.querySelectorAll(".chart")].some(({ chart }) => chart.element.checkVisibility() && !chart.node.painted && !chart.figure.layout.scene && !chart.plot.querySelector(".scatterlayer > *, .contourlayer > *") && chart.figure.traces.some((trace) => trace.x?.some((x) => x !== null)));
    document.querySelector(".player .primary").click();
    return this.watch(() => painted, isBlank, duration);
  },

  // From a new seed to the first frame of that run.
  async restart(seed) {
    const [field, player] = ["[data-name=seed] input", ".player"].map((name) => document.querySelector(name));
    const [start, before] = [performance.now(), player.dataset.run];
    field.value = seed;
    for (const name of ["input", "change"]) field.dispatchEvent(new Event(name));
    while (player.dataset.run === before) await nextEvent("painted");
    while (Number(player.dataset.frame) < 1) await nextEvent("painted");
    await nextFrame();
    return performance.now() - start;
  },
};
