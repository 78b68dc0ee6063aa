// The site's uses of what Pyodide does not document.

// Pyodide fetches its WebAssembly by a fixed name, and waits for ever if that fails. This hands it our copy,
// which is compiled meanwhile, and returns a promise that is rejected on a failure.
export function supplyWasm(content) {
  const [compiled, fetchAny] = [content.then((bytes) => WebAssembly.compile(bytes)), self.fetch.bind(self)];
  self.fetch = async (address, options) => (String(address).endsWith("pyodide.asm.wasm") ? new Response() : fetchAny(address, options));
  return new Promise((_, reject) => {
    const instantiate = async (imports) => ({ module: await compiled, instance: await WebAssembly.instantiate(await compiled, imports) });
    WebAssembly.instantiateStreaming = (_, imports) => instantiate(imports).catch(reject);
    compiled.catch(reject);
  });
}

// Python can start from a copy of its memory, which must be made before any compiled package is imported.
export const memoryOptions = (copy) => (copy ? { _loadSnapshot: copy } : { _makeSnapshot: true });
export const copyOfMemory = (pyodide) => pyodide.makeMemorySnapshot();
