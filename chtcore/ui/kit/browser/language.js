// The reader's language, and the few words that the scripts say themselves.

// The link's choice is kept for later visits. Without one, the browser's preference counts.
// The site's pages also hold a copy of this function, to fetch the right recordings at once.
/** @param {string[]} offered */
export function chooseLanguage(offered) {
  const linked = new URLSearchParams(location.search).get("lang");
  const like = (/** @type {string | null} */ wanted) =>
    [wanted, wanted?.split("-")[0]].flatMap((each) =>
      offered.filter((code) => code.toLowerCase() === each?.toLowerCase()),
    )[0];
  let kept = null;
  try {
    if (like(linked)) localStorage.setItem("cht-lang", like(linked));
    kept = localStorage.getItem("cht-lang");
  } catch {
    // The browser refuses storage, so the choice lasts as long as it is in the address.
  }
  return [linked, kept, ...navigator.languages].map(like).find(Boolean) ?? "en";
}

/** @type {{ code: string, words: Record<string, string> }} */
export const language = { code: "en", words: {} };

/**
 * @param {string} english
 * @param {Record<string, string>} values
 */
export const say = (english, values = {}) =>
  (language.words[english] ?? english).replace(/\{\{(\w+)\}\}/g, (_, name) => values[name]);
