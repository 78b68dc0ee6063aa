// Starts Python in its worker, and carries requests to it. `state` is "starting", "live" or "failed".
import { folders, lang, pageAt, root, setup } from "./setup.js";

const SILENCE_MS = 45000; // a download that has brought nothing for this long has been cut

export class Python {
  state = "starting";
  failure = ""; // "download", "start", or "stopped" once it had been live
  share = 0; // of the download
  changed = () => {};
  #worker;
  #timer;
  #awaited = new Map();
  #count = 0;

  start() {
    [this.state, this.failure, this.share, this.#count] = ["starting", "", 0, 0];
    this.changed();
    try {
      this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    } catch {
      return this.#fail("start");
    }
    this.#worker.onerror = (event) => this.#fail(event.message ? "start" : "download");
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.postMessage({ setup: { ...setup, root: root.href, folders, page: pageAt(location), first: lang === "en" ? setup.first : [] } });
    this.#receive({ bytes: 0 });
  }

  // Resolves with the reply, or with null if Python fails first.
  answer(page, request) {
    this.#worker.postMessage({ number: ++this.#count, page, request: JSON.stringify(request) });
    return new Promise((resolve) => this.#awaited.set(this.#count, resolve));
  }

  #receive({ bytes = 0, failure, isLive, number, reply }) {
    clearTimeout(this.#timer);
    if (failure) return this.#fail(failure);
    if (number) {
      this.#awaited.get(number)?.(JSON.parse(reply));
      return this.#awaited.delete(number);
    }
    this.share = Math.min(this.share + bytes / setup.download, 1);
    if (isLive) this.state = "live";
    else if (this.share < 0.9999) this.#timer = setTimeout(() => this.#fail("download"), SILENCE_MS);
    this.changed();
  }

  #fail(cause) {
    if (this.state === "failed") return;
    [this.failure, this.state] = [this.state === "live" ? "stopped" : cause, "failed"];
    clearTimeout(this.#timer);
    this.#worker?.terminate();
    for (const resolve of this.#awaited.values()) resolve(null);
    this.#awaited.clear();
    this.changed();
  }
}
