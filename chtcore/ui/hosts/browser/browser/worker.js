// Python's own thread. It is told what to load, and then answers one request after another.
import { asJson, download, release } from "./archives.js";
import { Files } from "./files.js";
import { copyOfMemory, memoryOptions, supplyWasm } from "./private.js";
import { Shortcuts } from "./shortcuts.js";

const NO_FILES = "data:application/zip;base64,UEsFBgAAAAAAAAAAAAAAAAAAAAAAAA=="; // the library comes as an archive
const REST_MS = 1500; // for which Python must have been idle before it keeps new bytecode

const asDownload = (promise) => promise.catch((error) => Promise.reject(Object.assign(new Error(error), { isDownload: true })));
let python, shortcuts, timer;

async function start({ root, folders, module, first, page, library: PYTHONPATH }) {
  new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)); // fails before any download, where it is blocked
  shortcuts = new Shortcuts(root, folders);
  const fetched = (address) => asDownload(download(address, (bytes) => postMessage({ bytes })));
  const [wasm, ...parts] = ["python.wasm", "module.js", "lock.json", "library"].map((name) => fetched(`${folders.pyodide}${name}.gz`));
  // These wait for the WebAssembly, so that it is compiled while they arrive.
  const [app, numpy] = [`${folders.app}app.gz`, `${folders.numpy}numpy.gz`].map((address) => wasm.then(() => fetched(address)));
  const fetchLate = () => asDownload(download(`${folders.late}late.gz`));
  let late = first.includes(page) ? null : numpy.then(fetchLate); // the first pages start without it
  late?.catch(() => {}); // it is awaited below
  let files, install;

  const boot = async () => {
    const kept = ["bytecode", "memory"].map((name) => shortcuts.read(name));
    const [{ loadPyodide }, script, lock, library, bytecode, memory] = await Promise.all([asDownload(import(`${folders.pyodide}loader.js`)), ...parts, ...kept]);
    const created = await import(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
    const pyodide = await loadPyodide({
      indexURL: folders.pyodide,
      packageBaseUrl: folders.pyodide,
      env: { PYTHONPATH },
      stdLibURL: NO_FILES,
      lockFileContents: asJson(lock),
      createPyodideModule: created.default,
      fsInit: async (FS) => {
        (files = new Files(FS)).unpack(library);
        files.unpack(bytecode, false);
      },
      ...memoryOptions(memory),
    });
    install = async (archive) => {
      files.unpack(await archive);
      pyodide.runPython("import sys; sys.path_importer_cache.clear()");
    };
    await install(app);
    pyodide.runPython("from chtcore.ui.hosts.browser import tab");
    const copy = memory ?? copyOfMemory(pyodide);
    if (!memory) await shortcuts.keep("memory", copy);
    release(copy, script, await wasm);
    await install(numpy);
    return pyodide;
  };
  const pyodide = await Promise.race([supplyWasm(wasm), Promise.all([boot(), wasm, app, numpy]).then(([booted]) => booted)]);
  const [tab, site] = [pyodide.globals.get("tab"), pyodide.pyimport(module).SITE];
  const lateModules = tab.LateModules();
  const installed = install((late ??= fetchLate())).then(() => lateModules.close());
  installed.catch(() => {}); // a request that needs it reports the failure
  if (!first.includes(page)) await installed;
  // An action may be an export, which copies from the sources.
  const answer = async (page, request) => {
    const early = first.includes(page) && !JSON.parse(request).event?.action && tab.answer(site, page, request);
    return early || (await installed, tab.answer(site, page, request));
  };
  return { answer, files };
}

function keepBytecode(files) {
  const archive = files.newBytecode();
  if (archive) shortcuts.keep("bytecode", archive);
}

onmessage = async ({ data }) => {
  try {
    if (data.setup) {
      python = await start(data.setup);
      keepBytecode(python.files);
      return postMessage({ isLive: true });
    }
    postMessage({ number: data.number, reply: await python.answer(data.page, data.request) });
    clearTimeout(timer);
    timer = setTimeout(keepBytecode, REST_MS, python.files);
  } catch (error) {
    console.error(error);
    if (data.setup && !error?.isDownload) await shortcuts?.forget(); // in case they were the cause
    postMessage({ failure: error?.isDownload ? "download" : "start" });
  }
};
