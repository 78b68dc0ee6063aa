// The page's settings, their copy in the address bar, and the requests that carry them to Python.
// One request is in flight at a time. Changes made meanwhile go out together when it is answered.
import { addressDelay, addressOf, inFragment, isEmbedded, isPresenting, settingsOf, showAddress } from "./address.js";
import { host } from "./host.js";
import { Draft, store, stored } from "./storage.js";

const RESEND_MS = 10000;

let isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
isReload ||= isEmbedded() && window.parent !== window; // a frame is not told that its page was reloaded, but its draft is its link's alone
const isEmpty = (settings) => !Object.keys(settings).length;
const isSame = (a, b) => JSON.stringify(Object.entries(a).sort()) === JSON.stringify(Object.entries(b).sort());

export class Channel {
  held = {};
  draft = null;
  // A host that cannot answer yet says so here. It is then told by `putOff`, and `owed` holds what is needed.
  canPost = () => true;
  owed = "";
  isAnswered = true; // whether the last reply reflects all that the reader has done, though work may go on
  #touched = new Set(); // the settings changed since the last request, which its reply must leave alone
  #events = [];
  #changed = false;
  #awaited = null;
  #destination = null;
  #count = 0;
  #pausedUntil = 0;
  #session = Math.random().toString(36).slice(2);
  #timers = {};
  #onAnswer = [];

  constructor(root, { page, params, has_draft, wants_file }, signal) {
    this.root = root;
    this.params = { ...params, ...inFragment(location) };
    this.path = new URL(host.link(page || "./"), location.href).pathname;
    if (has_draft) {
      this.draft = new Draft(page);
      // The address lags a moment behind the typing, so after a reload the draft is the newer one.
      const linked = settingsOf(location);
      this.params = this.draft.settings && (isReload || isEmpty(linked)) ? { ...this.draft.settings } : linked;
      if (!isSame(this.params, this.draft.settings ?? {})) this.draft.setAside();
    }
    isReload = false;
    // Python drew the first view from the address alone. It is not shown if the browser knows more.
    this.isAhead = this.#changed = !isSame(this.params, params) || Boolean(wants_file && stored("file"));
    const listen = (type, act) => addEventListener(type, () => root.isConnected && act(), { signal });
    // A tick says that the copy matches the page.
    root.addEventListener("input", () => root.querySelectorAll(".copied").forEach((button) => button.classList.remove("copied")));
    listen("popstate", () => location.pathname === this.path && this.#replace(settingsOf(location)));
    listen("beforeunload", () => this.#takeTyping());
    this.#apply({}); // Python may have added settings to those in the link
  }

  skipFirstView() {
    this.isAhead = this.#changed = true;
  }

  // Whether the last reply reflects everything that the reader has done.
  get settled() {
    return !this.#changed && this.#awaited === null;
  }

  // Resolves once the page shows the answer to all that has been entered.
  answered() {
    this.#takeTyping();
    return new Promise((resolve) => (this.settled ? resolve() : this.#onAnswer.push(resolve)));
  }

  // The address of what has been entered, even if Python has not yet seen it. With `only`, it has those
  // settings alone, each with its control's value if it has a control.
  addressToCopy(only) {
    this.#takeTyping();
    if (!only) return this.address;
    const controls = [...this.root.querySelectorAll(".control")].filter(({ dataset }) => dataset.name in only);
    const entered = controls.map(({ dataset }) => [dataset.name, this.params[dataset.name] ?? dataset.unset]);
    return addressOf(this.path, { ...only, ...Object.fromEntries(entered) });
  }

  // A field reports only after a pause in the typing, and on an iPhone a tap on a button does not end that.
  #takeTyping() {
    this.root.querySelector(":is(input:not([type]), textarea):focus")?.dispatchEvent(new Event("change"));
  }

  change(changes, event, isEdit = false) {
    this.#apply(changes, isEdit);
    for (const name of Object.keys(changes)) this.#touched.add(name);
    [this.#changed, this.isAnswered] = [true, false];
    if (event?.drag && this.#events.at(-1)?.drag?.name === event.drag.name) this.#events.pop();
    if (event) this.#events.push(event);
    this.proceed();
  }

  // A change that belongs in the link but needs no redraw.
  note(changes) {
    this.#apply(changes);
  }

  // A file that Python uses at every request is kept here, since the server forgets it.
  upload(file, isKept) {
    if (isKept) store("file", file);
    this.change({}, { file });
  }

  restoreDraft() {
    this.params = { ...this.draft.restore() };
    this.change({});
  }

  follow(anchor) {
    this.#writeAddress();
    if (anchor.pathname !== this.path) {
      this.#destination = anchor; // a reply that is on its way may yet change where it leads
      return this.proceed();
    }
    if (!this.draft || !isEmpty(settingsOf(anchor))) {
      showAddress(new URL(anchor.href), "pushState");
      this.#replace(settingsOf(anchor));
    }
    this.root.scrollIntoView({ block: "start" });
  }

  awaits(view) {
    return this.#awaited !== null && view.answers === this.#awaited;
  }

  receive(view) {
    if (!this.awaits(view)) return false;
    [this.#awaited, this.isAhead, this.isAnswered] = [null, false, !this.#changed];
    clearTimeout(this.#timers.resend);
    this.#pausedUntil = performance.now() + 1000 * (view.pause ?? 0);
    if (view.replaces) this.draft?.setAside();
    if (!isEmpty(view.changes)) this.#apply(Object.fromEntries(Object.entries(view.changes).filter(([name]) => !this.#touched.has(name))));
    return true;
  }

  // `again` asks for a request even if nothing has changed. It may carry an action, and ask for the file.
  proceed(again) {
    if (this.settled) for (const resolve of this.#onAnswer.splice(0)) resolve();
    if (this.#destination && (this.settled || this.owed)) return this.#leave();
    if (again?.file) this.#events.unshift({ action: again.action, file: { ...stored("file"), again: true } });
    else if (again?.action) this.#events.push(again);
    if (this.#awaited === null && (this.#changed || again)) {
      // A crowded server asks for a pause between the requests that only carry a job on.
      const pause = this.#changed ? 0 : this.#pausedUntil - performance.now();
      clearTimeout(this.#timers.pause);
      this.#timers.pause = pause > 0 ? setTimeout(() => this.proceed({}), pause + 1) : null;
      if (pause <= 0) this.#offer(this.#events.length ? "action" : this.#changed ? "view" : "more");
    }
    this.root.classList.toggle("waiting", this.#awaited !== null || Boolean(this.#timers.pause || this.owed));
  }

  // The host has failed to answer, so this request waits again.
  takeBack({ event }) {
    if (!isEmpty(event)) this.#events.unshift(event);
    this.#awaited = null;
    this.change({});
  }

  #offer(needs) {
    this.owed = this.canPost(needs) ? "" : needs;
    if (this.owed) this.putOff();
    else this.#send();
  }

  #leave() {
    this.#writeAddress();
    showAddress(new URL(this.#destination.href), "pushState");
    this.#destination = null;
    host.openPageInAddress();
  }

  #send(event = this.#events.shift() ?? {}) {
    if (!this.root.isConnected || location.pathname !== this.path) return;
    this.#awaited = `${this.#session}-${++this.#count}`;
    this.#changed = this.#events.length > 0;
    this.#touched.clear();
    const held = { ...this.held, file: stored("file")?.id, present: isPresenting() };
    this.post({ id: this.#awaited, params: { ...this.params }, held, event });
    if (host.resends) this.#timers.resend = setTimeout(() => this.#send(event), RESEND_MS);
  }

  #replace(settings) {
    if (!isSame(settings, this.params)) this.draft?.setAside();
    for (const name of Object.keys({ ...this.params, ...settings })) this.#touched.add(name);
    this.params = settings;
    delete this.held.player; // this is another view, whose player starts afresh
    this.change({});
  }

  #apply(changes, isEdit = false) {
    for (const [name, value] of Object.entries(changes)) {
      if (value === null) delete this.params[name];
      else this.params[name] = value;
    }
    this.draft?.save(this.params, isEdit);
    this.#timers.address ??= setTimeout(() => this.#writeAddress(), addressDelay());
  }

  get address() {
    return addressOf(this.path, this.params);
  }

  #writeAddress() {
    clearTimeout(this.#timers.address);
    this.#timers.address = null;
    if (this.root.isConnected && location.pathname === this.path) showAddress(this.address);
  }
}
