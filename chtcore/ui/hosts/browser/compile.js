// Run by bytecode.py in Node.js. It opens views in Pyodide, and saves what the first ones import, and all the bytecode.
import { readFileSync, writeFileSync } from "node:fs";
import { Files } from "./files.js";
import { loadPyodide } from "./pyodide.mjs";

const { library, module, first, pages } = JSON.parse(readFileSync("package.json"));
writeFileSync("python_stdlib.zip", Buffer.from("PK\x05\x06".padEnd(22, "\0"))); // the library is among the sources
let files;
const fsInit = async (FS) => (files = new Files(FS)).unpack(new Uint8Array(readFileSync("sources")));
const pyodide = await loadPyodide({ env: { PYTHONPATH: library, PYTHONHASHSEED: "0" }, fsInit });
const [tab, site] = [pyodide.pyimport("chtcore.ui.hosts.browser.tab"), pyodide.pyimport(module).SITE];
for (const [page, params] of first) tab.answer(site, page, JSON.stringify({ params }));
writeFileSync("first", tab.imported_files());
for (const page of pages) tab.answer(site, page, "{}");
writeFileSync("bytecode", new Uint8Array(await files.newBytecode().arrayBuffer()));
