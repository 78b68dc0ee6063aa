// Python's own thread. It is told what to load, and then answers one request after another.
import { asJson, download, filesIn } from "./archives.js";
import { Bytecode } from "./bytecode.js";
import { supplyWasm } from "./private.js";

const NO_FILES = "data:application/zip;base64,UEsFBgAAAAAAAAAAAAAAAAAAAAAAAA=="; // the library comes as an archive
const WRITTEN = 1e12; // Python takes bytecode as good while its source has the same date
const REST_MS = 1500; // for which Python must have been idle before it keeps its bytecode

async function start({ root, folders, module, library: PYTHONPATH }) {
  new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)); // fails before any download, where it is blocked
  const fetched = (address) => download(address, (bytes) => postMessage({ bytes })).catch((error) => Promise.reject(Object.assign(new Error(error), { isDownload: true })));
  const [script, wasm, lock, library] = ["module.js", "python.wasm", "lock.json", "library"].map((name) => fetched(`${folders.pyodide}${name}.gz`));
  const packages = [`${folders.numpy}numpy.gz`, `${folders.app}app.gz`].map(fetched);
  const loader = import(`${folders.pyodide}loader.js`).catch((error) => Promise.reject(Object.assign(error, { isDownload: true })));
  const bytecode = new Bytecode(root, folders);
  const made = new Set();
  const unpack = (FS, archive) => {
    for (const [path, content] of archive ? filesIn(archive) : []) {
      const folder = path.slice(0, path.lastIndexOf("/"));
      if (!made.has(folder)) FS.mkdirTree(folder), made.add(folder);
      FS.writeFile(path, content, { canOwn: true });
      FS.utime(path, WRITTEN, WRITTEN);
    }
  };

  const boot = async () => {
    const [{ loadPyodide }, source, lockFile, ...first] = await Promise.all([loader, script, lock, library, bytecode.read()]);
    const created = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
    const pyodide = await loadPyodide({
      indexURL: folders.pyodide,
      packageBaseUrl: folders.pyodide,
      env: { PYTHONPATH },
      stdLibURL: NO_FILES,
      lockFileContents: asJson(lockFile),
      createPyodideModule: created.default,
      fsInit: async (FS) => first.forEach((archive) => unpack(FS, archive)),
    });
    for (const archive of packages) unpack(pyodide.FS, await archive);
    pyodide.pyimport("importlib").invalidate_caches();
    return pyodide;
  };
  const pyodide = await Promise.race([supplyWasm(wasm), Promise.all([boot(), wasm, ...packages]).then(([booted]) => booted)]);
  const keep = () => bytecode.keep(pyodide.FS, made);
  const [tab, site] = [pyodide.pyimport("chtcore.ui.hosts.browser.tab"), pyodide.pyimport(module).SITE];
  return { answer: (page, request) => tab.answer(site, page, request), keep };
}

let python, timer;

onmessage = async ({ data }) => {
  try {
    if (data.setup) return void (await (python = start(data.setup)));
    const { answer, keep } = await python;
    postMessage({ number: data.number, reply: answer(data.page, data.request) });
    clearTimeout(timer);
    if (data.number === 1) keep();
    else timer = setTimeout(keep, REST_MS);
  } catch (error) {
    console.error(error);
    postMessage({ failure: error?.isDownload ? "download" : "start" });
  }
};
