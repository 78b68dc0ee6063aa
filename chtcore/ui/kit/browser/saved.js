// Keeps a setting beyond the tab, and puts it back in a link that lacks it.

/** @typedef {{ name: string, setting: string, value: string, rank: number }} Saved */

/**
 * @param {Saved} _
 * @param {any} context
 */
export function saved(_, { channel, isOffline }) {
  /** @param {Saved} node */
  function update({ name, setting, value, rank }) {
    if (isOffline || !channel.isAnswered) return;
    try {
      const kept = JSON.parse(localStorage.getItem(`cht-saved-${name}`) ?? "null");
      if (!(kept?.rank > rank)) localStorage.setItem(`cht-saved-${name}`, JSON.stringify({ rank, value }));
      else if (channel.params[setting] !== kept.value) channel.change({ [setting]: kept.value });
    } catch {
      // A browser may refuse storage. The link still holds everything.
    }
  }
  return [document.createComment(""), update];
}
