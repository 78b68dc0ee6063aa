// Tells the reader what they are waiting for, or why they cannot have it.
import { assign, element } from "../kit/dom.js";
import { say } from "../kit/language.js";

const FAILURES = {
  download: "Python could not be downloaded. Check the connection.",
  start: "Python cannot start in this browser. It needs WebAssembly, which may be switched off, or a newer browser.",
  stopped: "Python has stopped, perhaps for want of memory.",
};

const WAITS = {
  link: "Python is starting, to work out this link's view. Anything that you have entered is kept.",
  choice: "Your choice is kept. Python is starting, and will answer it.",
  more: "Python is starting, and will go on from here.",
};
const CUT = "A part of the site could not be fetched. Check the connection, and reload.";

export class Status {
  isCut = false; // whether a recorded view or a script has failed to arrive
  #text = element("p", { role: "status" });
  #bar = element("progress");
  #recorded = element("a", { className: "button" });
  #again = element("button", { type: "button", className: "button" });
  #close = element("button", { type: "button", className: "button" });
  #isClosed = false;

  constructor(retry) {
    this.element = element("div", { className: "status", hidden: true }, this.#text, this.#bar, this.#recorded, this.#again, this.#close);
    this.#again.onclick = () => (this.isCut ? location.reload() : ((this.#isClosed = false), retry()));
    this.#close.onclick = () => ([this.#isClosed, this.element.hidden, this.isCut] = [true, true, false]);
  }

  // `owed` is what still waits for an answer: "link", "choice", "more" or nothing.
  show(python, owed, nearestRecorded) {
    const isStuck = this.isCut || python.state === "failed";
    const isElsewhere = owed === "link" || owed === "choice";
    const rest = isElsewhere ? "These settings were not recorded, so they need it." : "You can still see the recorded views.";
    assign(this.#text, { textContent: this.isCut ? say(CUT) : isStuck ? `${say(FAILURES[python.failure])} ${say(rest)}` : say(WAITS[owed] ?? "") });
    assign(this.element, { hidden: !owed && !this.isCut && (!isStuck || this.#isClosed), className: `status ${owed === "link" ? "alone" : ""}` });
    assign(this.#bar, { hidden: isStuck, ariaLabel: say("Python's download") });
    if (python.share < 0.9999) this.#bar.value = python.share;
    else this.#bar.removeAttribute("value");
    assign(this.#recorded, { hidden: !isStuck || !isElsewhere || this.isCut, href: nearestRecorded, textContent: say("Show the recorded view") });
    assign(this.#again, { hidden: !isStuck, textContent: say(this.isCut ? "Reload" : "Try again") });
    assign(this.#close, { hidden: !isStuck || Boolean(owed), textContent: say("Close") });
  }
}
