// The page's settings, their copy in the address bar, and the requests that carry them to Python.
// One request is in flight at a time. Changes made meanwhile go out together when it is answered.
const RESEND_MS = 10000;
const MAX_ADDRESS = 30000; // a server refuses to open a much longer one
const ADDRESS_MS = 120; // browsers limit how often the address may change

export class Channel {
  held = {};
  #events = [];
  #changed = false;
  #awaited = null;
  #destination = null;
  #count = 0;
  #session = Math.random().toString(36).slice(2);
  #timers = {};

  constructor(root, { page, params }) {
    this.root = root;
    this.params = { ...params };
    this.path = new URL(page || "./", location.href).pathname;
    const onHistory = () => {
      if (!root.isConnected) return removeEventListener("popstate", onHistory);
      if (location.pathname === this.path) this.#replace(location.search);
    };
    addEventListener("popstate", onHistory);
    this.#apply({}); // Python may have added settings to those in the link
  }

  // Whether the last reply reflects everything that the reader has done.
  get settled() {
    return !this.#changed && this.#awaited === null;
  }

  change(changes, event) {
    this.#apply(changes);
    this.#changed = true;
    if (event) this.#events.push(event);
    this.proceed();
  }

  // A change that belongs in the link but needs no redraw.
  note(changes) {
    this.#apply(changes);
  }

  follow(anchor) {
    this.#writeAddress();
    if (anchor.pathname !== this.path) {
      this.#destination = anchor.href;
      return this.proceed();
    }
    history.pushState(history.state, "", anchor.href);
    this.#replace(anchor.search);
    this.root.scrollIntoView({ block: "start" });
  }

  receive(view) {
    if (this.#awaited === null || view.answers !== this.#awaited) return false;
    this.#awaited = null;
    clearTimeout(this.#timers.resend);
    if (Object.keys(view.changes).length) this.#apply(view.changes);
    return true;
  }

  // `again` asks for a request even if nothing has changed, and may carry an action.
  proceed(again) {
    if (this.#destination && this.settled) return this.#leave();
    if (again?.action) this.#events.push(again);
    if (this.#awaited === null && (this.#changed || again)) this.#send();
    this.root.classList.toggle("waiting", this.#awaited !== null);
  }

  // Streamlit opens whichever page the address names when the history moves. Its own st.switch_page would
  // add two entries, and so break the Back button.
  #leave() {
    this.#writeAddress();
    history.pushState({}, "", this.#destination);
    this.#destination = null;
    dispatchEvent(new PopStateEvent("popstate"));
  }

  #send(event = this.#events.shift() ?? {}) {
    if (!this.root.isConnected || location.pathname !== this.path) return;
    this.#awaited = `${this.#session}-${++this.#count}`;
    this.#changed = this.#events.length > 0;
    this.post({ id: this.#awaited, params: { ...this.params }, held: { ...this.held }, event });
    this.#timers.resend = setTimeout(() => this.#send(event), RESEND_MS);
  }

  #replace(search) {
    this.params = Object.fromEntries(new URLSearchParams(search));
    this.change({});
  }

  #apply(changes) {
    for (const [name, value] of Object.entries(changes)) {
      if (value === null) delete this.params[name];
      else this.params[name] = value;
    }
    this.#timers.address ??= setTimeout(() => this.#writeAddress(), ADDRESS_MS);
  }

  get address() {
    const query = new URLSearchParams(this.params).toString().replaceAll("%2C", ",");
    return new URL(query && query.length <= MAX_ADDRESS ? `${this.path}?${query}` : this.path, location.href).href;
  }

  #writeAddress() {
    clearTimeout(this.#timers.address);
    this.#timers.address = null;
    if (this.root.isConnected && location.pathname === this.path) {
      history.replaceState(history.state, "", this.address);
    }
  }
}
