// The site's uses of what Pyodide does not document, and of Streamlit's copy of KaTeX. See ../private.py.

// Pyodide fetches its WebAssembly by a fixed name, and waits for ever if that cannot be compiled. This hands
// it our own copy, and returns a promise that is rejected in that case.
export function supplyWasm(content) {
  const [fetchAny, instantiate] = [self.fetch.bind(self), WebAssembly.instantiateStreaming];
  const response = async () => new Response(await content, { headers: { "Content-Type": "application/wasm" } });
  self.fetch = (address, options) => (String(address).endsWith("pyodide.asm.wasm") ? response() : fetchAny(address, options));
  return new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = (...parts) => instantiate(...parts).catch((error) => (reject(error), Promise.reject(error)));
  });
}

export const TYPESET_CSS = `
.cht .typeset .katex-display { margin: 4px 0; }
.cht .typeset .katex { text-align: left; font-size: 1.05em; }
`;

export async function typeset(folder, latex) {
  const { default: katex } = await import(`${folder}katex.js`);
  const holder = document.createElement("div");
  katex.render(latex, holder, { displayMode: true, throwOnError: false, strict: false });
  return holder.firstChild;
}
