// What one start of Python keeps for the next: the bytecode that it compiled, and a copy of its memory.

export class Shortcuts {
  // The folders' names hold their versions, so nothing here meets other source than it was made from.
  constructor(root, { pyodide, numpy, app, late, browser }) {
    this.cache = `cht-shortcuts ${root}`;
    this.version = `?${new URLSearchParams({ pyodide, numpy, app, late, browser })}`;
    this.root = root;
  }

  // Returns null if there is none. A browser may refuse storage, and then every start is a first one.
  async read(name) {
    try {
      return new Uint8Array(await (await caches.match(this.root + name + this.version, { cacheName: this.cache })).arrayBuffer());
    } catch {
      return null;
    }
  }

  async keep(name, content) {
    try {
      const cache = await caches.open(this.cache);
      for (const { url } of await cache.keys()) if (!url.endsWith(this.version)) await cache.delete(url);
      await cache.put(this.root + name + this.version, new Response(content));
    } catch {
      // The next start is slower, and no worse.
    }
  }

  async forget() {
    await self.caches?.delete(this.cache).catch(() => {});
  }
}
