// Opens the page in the address. Its requests go to Python once that is live, and until then to the recorded
// views. One that neither can answer yet stays in the page's channel.
import { addressOf, settingsOf } from "../kit/address.js";
import { element } from "../kit/dom.js";
import { say } from "../kit/language.js";
import * as kit from "../kit/page.js";
import { isKept, offline, python } from "./early.js";
import { Recorded } from "./recorded.js";
import { folders, lang, link, pageAt, root } from "./setup.js";
import { whenWanted } from "./sight.js";
import { Status } from "./status.js";
import { isDark, themeButton } from "./theme.js";

const TRACKING = /^(utm_.*|fbclid|gclid)$/; // what other sites add to a link; it would look like a setting
const main = document.querySelector("main");
const status = new Status(() => python.start());
const keptNote = element("span", { role: "status" });
// The service worker becomes ready only once it has every file.
const noteKept = ({ scope }) => scope === new URL(root).href && (keptNote.textContent = `${say("Saved in this browser for use offline")} · `);
let context, recorded, state, opening;

const theme = themeButton(() => context && kit.showTheme(context, isDark()));
const styles = kit.load(
  { browser: `${folders.browser}kit/`, plotly: folders.plotly },
  {
    ownSettings: ["embed", "embed_options", "present", "lang"],
    resends: false,
    link,
    openPageInAddress: openPage,
    cartesianPlotly: "cartesian.min.js",
    whenWanted,
    frameGap: () => (python.state === "starting" ? 45 : 0),
  },
);

async function openPage() {
  const page = (opening = pageAt(location));
  if (page === null) return location.reload();
  const address = new URL(link(location.href));
  for (const name of [...address.searchParams.keys()].filter((each) => TRACKING.test(each))) address.searchParams.delete(name);
  if (address.href !== location.href) history.replaceState(history.state, "", address);
  let found;
  try {
    [found] = await Promise.all([Recorded.of(page), styles]);
    if (found.has(settingsOf(location))) await found.reply({ params: settingsOf(location) }); // so that no blank page comes between
  } catch (error) {
    if (!context) throw error;
    opening = context.page;
    history.replaceState(history.state, "", context.channel.address);
    return showCut();
  }
  if (opening !== page) return; // the reader has gone on meanwhile
  document.getElementById("unloaded")?.remove();
  if (context) kit.unmount(context);
  kit.keepLook((recorded = found));
  const own = (main.context = context = kit.mount(main, { ...found, params: settingsOf(location) }));
  kit.speak(own, found);
  kit.showTheme(own, isDark());
  Object.assign(theme, { ariaLabel: say("Dark theme"), title: say("Light or dark") });
  kit.drawTree(own, found.tree);
  own.root.append(theme, status.element, element("footer", {}, keptNote, element("a", { href: new URL("licences.txt", root), target: "_blank", textContent: say("Licences") })));
  scrollTo(0, 0);
  Object.assign(own.channel, { post: (request) => answer(own, found, request), canPost: (needs) => canAnswer(found, own.channel.params, needs), putOff: showStatus });
  own.channel.change({});
}

// `needs` is "view" if the settings alone say what to draw.
function canAnswer(page, params, needs) {
  return page.is_live ? python.state === "live" || (needs === "view" && page.has(params)) : page.has(params);
}

async function answer(own, page, request) {
  // A page opens on its recording even once Python is live, since Python may first have to import it.
  const isLive = page.is_live && python.state === "live" && (own.isDrawn || !page.has(request.params));
  const reply = await (isLive ? python.answer(page.page, request) : page.reply(request));
  if (!own.root.isConnected) return;
  if (!reply) {
    status.isCut ||= !isLive;
    return own.channel.takeBack(request);
  }
  [own.isDrawn, status.isCut] = [true, status.isCut && isLive];
  kit.update(own, reply);
  showStatus();
  if (!isLive) refresh();
}

// Python may know more than a recording does, such as the reader's own problem. And by drawing the view once, it
// imports all that the reader's next act will need.
function refresh() {
  if (python.state === "live" && recorded.is_live) context.channel.change({});
}

function pythonChanged() {
  if (state !== python.state) {
    state = python.state;
    refresh();
    document.documentElement.dataset.cht = state;
    // Only now, so that the rest of the site does not take the network from Python.
    if (state !== "starting") offline?.register(new URL(`offline.js?lang=${lang}`, root), { updateViaCache: "none" }).catch(() => {});
  }
  showStatus();
}

function showStatus() {
  const { owed, params, path } = context.channel;
  const kind = !owed ? "" : !context.isDrawn ? "link" : owed === "more" ? "more" : "choice";
  context.root.dataset.owed = kind;
  status.show(python, kind, addressOf(path, recorded.nearest(params)[0]).href);
}

function showCut() {
  status.isCut = true;
  showStatus();
}

addEventListener("error", ({ target }) => target.src && context && showCut(), { capture: true }); // such as Plotly's script
addEventListener("popstate", () => pageAt(location) !== opening && openPage());
await openPage();
offline?.ready.then(noteKept);
python.changed = pythonChanged;
if (isKept) pythonChanged();
else python.start();
