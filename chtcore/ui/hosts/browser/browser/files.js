// Python's files, which are kept in memory.
import { asArchive, filesIn } from "./archives.js";

const WRITTEN = 1e12; // Python takes bytecode as good while its source has the same date

export class Files {
  #folders = new Set();
  #shipped = new Set(); // bytecode that came with the site
  #bytecodeCount = 0;

  constructor(FS) {
    this.FS = FS;
  }

  unpack(archive, isShipped = true) {
    for (const [path, content] of archive ? filesIn(archive) : []) {
      const folder = path.slice(0, path.lastIndexOf("/"));
      if (!this.#folders.has(folder)) this.FS.mkdirTree(folder);
      this.#folders.add(folder);
      this.FS.writeFile(path, content, { canOwn: true });
      this.FS.utime(path, WRITTEN, WRITTEN);
      if (path.endsWith(".pyc") && isShipped) this.#shipped.add(path);
      else this.#bytecodeCount += path.endsWith(".pyc");
    }
  }

  // Returns an archive of all the bytecode that Python has made, or null if none is new.
  newBytecode() {
    const within = (folder) => (this.FS.analyzePath(folder).exists ? this.FS.readdir(folder).map((name) => `${folder}/${name}`) : []);
    const paths = [...this.#folders].flatMap((folder) => within(`${folder}/__pycache__`)).filter((path) => path.endsWith(".pyc") && !this.#shipped.has(path));
    if (paths.length === this.#bytecodeCount) return null;
    this.#bytecodeCount = paths.length;
    return asArchive(paths.map((path) => [path, this.FS.readFile(path)]));
  }
}
