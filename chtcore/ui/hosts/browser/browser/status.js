// Tells the reader what they are waiting for, or why they cannot have it.
import { assign, element } from "../kit/dom.js";

const FAILURES = {
  download: "Python could not be downloaded. Check the connection.",
  start: "Python cannot start in this browser. It needs WebAssembly, which may be switched off, or a newer browser.",
  stopped: "Python has stopped, perhaps for want of memory.",
};

export class Status {
  #text = element("p", { role: "status" });
  #bar = element("progress", { ariaLabel: "Python's download" });
  #recorded = element("a", { className: "button", textContent: "Show the recorded view" });
  #again = element("button", { type: "button", className: "button", textContent: "Try again" });
  #close = element("button", { type: "button", className: "button", textContent: "Close" });
  #isClosed = false;

  constructor(retry) {
    this.element = element("div", { className: "status", hidden: true }, this.#text, this.#bar, this.#recorded, this.#again, this.#close);
    this.#again.onclick = () => ((this.#isClosed = false), retry());
    this.#close.onclick = () => (this.#isClosed = this.element.hidden = true);
  }

  // `owed` is what only Python can answer: "link", "choice", "more" or nothing.
  show(python, owed, nearestRecorded) {
    const hasFailed = python.state === "failed";
    const waiting = { link: "Python is starting, to work out this link's view.", choice: "Your choice is kept. Python is starting, and will answer it.", more: "Python is starting, and will go on from here." };
    const rest = owed === "link" || owed === "choice" ? "These settings were not recorded, so they need it." : "You can still see the recorded views.";
    assign(this.#text, { textContent: hasFailed ? `${FAILURES[python.failure]} ${rest}` : (waiting[owed] ?? "") });
    assign(this.element, { hidden: !owed && (!hasFailed || this.#isClosed), className: `status ${owed === "link" ? "alone" : ""}` });
    assign(this.#bar, { hidden: hasFailed });
    if (python.share < 0.9999) this.#bar.value = python.share;
    else this.#bar.removeAttribute("value");
    assign(this.#recorded, { hidden: !hasFailed || !owed || owed === "more", href: nearestRecorded });
    assign(this.#again, { hidden: !hasFailed });
    assign(this.#close, { hidden: !hasFailed || Boolean(owed) });
  }
}
