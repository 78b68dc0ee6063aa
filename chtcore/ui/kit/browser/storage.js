// What the reader has entered, kept in this tab, so that a reload or a restarted server loses none of it.
const inMemory = new Map(); // all that there is where the browser refuses storage, or it is full

// All the frames of a tab share its storage. So each is told apart by its place, and by the link that it embeds.
function frameName() {
  if (window.parent === window) return "";
  const place = Array.from({ length: parent.length }, (_, i) => parent[i]).indexOf(window);
  const embedded = performance.getEntriesByType("navigation")[0]?.name ?? "";
  return ` in frame ${place} ${embedded.includes("embed=true") ? embedded : ""}`;
}

const FRAME = frameName();

export function stored(name) {
  if (inMemory.has(name)) return inMemory.get(name);
  try {
    return JSON.parse(sessionStorage.getItem(`cht-${name}${FRAME}`));
  } catch {
    return null;
  }
}

export function store(name, value) {
  inMemory.set(name, value);
  try {
    sessionStorage.removeItem(`cht-${name}${FRAME}`); // if the new value does not fit, the old one must not come back
    sessionStorage.setItem(`cht-${name}${FRAME}`, JSON.stringify(value));
  } catch {
    // The copy in memory serves until the page is reloaded.
  }
}

// Returns the highest score so far under this name. It outlives the tab, where the browser allows that.
export function bestScore(name, score) {
  let best = Math.max(score, inMemory.get(`best-${name}`) ?? 0);
  try {
    best = Math.max(best, Math.floor(localStorage.getItem(`cht-best-${name}`)) || 0);
    if (best) localStorage.setItem(`cht-best-${name}`, best);
  } catch {
    // The copy in memory serves until the page is reloaded.
  }
  inMemory.set(`best-${name}`, best);
  return best;
}

// A bookmark is a page's settings, as in a link. It outlives the tab too.
export function readBookmark(page) {
  let text = inMemory.get(`bookmark-${page}`);
  try {
    text = localStorage.getItem(`cht-bookmark-${page}`);
  } catch {
    // The copy in memory serves until the page is reloaded.
  }
  return Object.fromEntries(new URLSearchParams(text ?? ""));
}

export function writeBookmark(page, settings) {
  const text = new URLSearchParams(settings).toString();
  inMemory.set(`bookmark-${page}`, text);
  try {
    localStorage.setItem(`cht-bookmark-${page}`, text);
  } catch {
    // The copy in memory serves until the page is reloaded.
  }
}

const MAX_EARLIER = 10;

// Returns the texts in what was stored as settings, or null if it has another shape.
function asSettings(found) {
  if (!found || typeof found !== "object" || Array.isArray(found)) return null;
  return Object.fromEntries(Object.entries(found).filter(([, value]) => typeof value === "string"));
}

// A form's settings, and the reader's own versions that an example, a file or a link has replaced.
export class Draft {
  constructor(page) {
    this.name = `draft-${page}`;
    const { settings, isEdited, earlier } = stored(this.name) ?? {};
    this.settings = asSettings(settings);
    this.isEdited = isEdited === true && this.settings !== null;
    this.earlier = Array.isArray(earlier) ? earlier.map(asSettings).filter(Boolean) : [];
  }

  save(settings, isEdit) {
    this.settings = { ...settings };
    this.isEdited ||= isEdit;
    store(this.name, { settings: this.settings, isEdited: this.isEdited, earlier: this.earlier });
  }

  // To be called before the settings are replaced.
  setAside() {
    if (this.isEdited) this.earlier = [...this.earlier, this.settings].slice(-MAX_EARLIER);
    this.isEdited = false;
  }

  // Returns the last version that was set aside. Any newer edits go to the far end, so that every one comes round.
  restore() {
    const settings = this.earlier.pop();
    if (this.isEdited) this.earlier.unshift(this.settings);
    this.isEdited = true;
    return settings;
  }
}
