// What the reader has entered, kept in this tab, so that a reload or a restarted server loses none of it.
const inMemory = new Map(); // all that there is where the browser refuses storage, or it is full

export function stored(name) {
  if (inMemory.has(name)) return inMemory.get(name);
  try {
    return JSON.parse(sessionStorage.getItem(`cht-${name}`));
  } catch {
    return null;
  }
}

export function store(name, value) {
  inMemory.set(name, value);
  try {
    sessionStorage.removeItem(`cht-${name}`); // if the new value does not fit, the old one must not come back
    sessionStorage.setItem(`cht-${name}`, JSON.stringify(value));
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

const MAX_EARLIER = 10;

// A form's settings, and the reader's own versions that an example, a file or a link has replaced.
export class Draft {
  constructor(page) {
    this.name = `draft-${page}`;
    Object.assign(this, { settings: null, isEdited: false, earlier: [] }, stored(this.name));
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
