// A page's recorded views. See ../recorder.py.
import { nodesIn } from "../kit/tree.js";
import { download } from "./archives.js";
import { folders, lang, setup } from "./setup.js";

// Lines of JSON take far less memory than their objects.
const linesOf = async (name) => new TextDecoder().decode(await download(`${folders.views}${name}.jsonl.gz`)).split("\n");

const size = (settings) => Object.keys(settings).length;

export class Recorded {
  lost = new Set(); // the files that could not be fetched
  #packs = new Map(); // which are forgotten with the page

  static async of(page) {
    return Object.assign(new Recorded(), JSON.parse((await linesOf(`${page || "home"}.${lang}`))[0]));
  }

  // Returns the entry of the view that shares the most settings with these, and has no others.
  nearest(params) {
    const fitting = this.index.filter(([settings]) => Object.entries(settings).every(([name, value]) => params[name] === value));
    return fitting.reduce((best, each) => (size(each[0]) > size(best[0]) ? each : best));
  }

  // A page that is never live has all its views here. A live one may read any setting, so all must match.
  has(params) {
    const [settings, pack] = this.nearest(params);
    return !this.lost.has(pack) && (!this.is_live || size(settings) === size(params));
  }

  // Returns null if the view cannot be fetched.
  async reply({ id, params, event }) {
    const [, pack, place] = this.nearest(params);
    if (!this.#packs.has(pack)) this.#packs.set(pack, linesOf(`${this.page || "home"}-${pack}${setup.translated.includes(this.page) ? `.${lang}` : ""}`).catch(() => void this.lost.add(pack)));
    const lines = await this.#packs.get(pack);
    if (!lines) return null;
    const view = JSON.parse(lines[place]);
    const refused = nodesIn(view.tree).filter(({ typed, name }) => typed !== undefined && (params[name] ?? typed) !== typed);
    const notice = ({ label, name, value, options }) => {
      const text = `${label} cannot be “${params[name].slice(0, 60)}”. Choose one of: ${options.map(([each]) => each).join(", ")}. Using ${value} for now.`;
      return { kind: "plain", tag: "p", style: "notice", text };
    };
    if (!this.is_live) view.tree.children[1].children[0].children = refused.map(notice);
    view.tree.children[0] = this.tree.children[0]; // the bar, in the reader's language
    return { ...view, lang, title: this.title, answers: id, download: view.downloads?.[event?.action] };
  }
}
