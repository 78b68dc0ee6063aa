import { readFileSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

/** @param {string} file */
const patternsIn = (file) => readFileSync(new URL(file, import.meta.url), "utf8").match(/^[^#\s]\S*/gm) ?? [];

export default [
  { ignores: [".venv/", "site/", "dist/", "studies/", ...patternsIn(".prettierignore")] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
];
