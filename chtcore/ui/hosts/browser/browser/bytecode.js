// Python compiles each module that it imports, which takes most of its start. This keeps the results.
import { asArchive, filesIn } from "./archives.js";

export class Bytecode {
  #count = 0;

  // The folders' names hold their versions, so bytecode never meets other source than it was made from.
  constructor(root, { pyodide, numpy, app }) {
    this.name = `cht-bytecode ${root}`;
    this.key = `${root}bytecode?${new URLSearchParams({ pyodide, numpy, app })}`;
  }

  // Returns an archive, or null. A browser may refuse storage, and then every start compiles.
  async read() {
    try {
      const archive = new Uint8Array(await (await caches.match(this.key, { cacheName: this.name })).arrayBuffer());
      this.#count = [...filesIn(archive)].length;
      return archive;
    } catch {
      return null;
    }
  }

  // `folders` are those that hold source.
  async keep(FS, folders) {
    const within = (folder) => (FS.analyzePath(folder).exists ? FS.readdir(folder).map((name) => `${folder}/${name}`) : []);
    const paths = [...folders].flatMap((folder) => within(`${folder}/__pycache__`)).filter((path) => path.endsWith(".pyc"));
    if (paths.length === this.#count) return;
    this.#count = paths.length;
    try {
      const archive = asArchive(paths.map((path) => [path, FS.readFile(path)]));
      const cache = await caches.open(this.name);
      await cache.put(this.key, new Response(archive));
      for (const request of await cache.keys()) if (request.url !== this.key) await cache.delete(request);
    } catch {
      // The next start is slower, and no worse.
    }
  }
}
