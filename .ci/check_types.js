// Does what `tsc` does, but for the scripts in .prettierignore. `tsc` itself would report the errors of
// every file that a checked one imports.
import { readFileSync } from "node:fs";
import process from "node:process";
import ts from "typescript";

const unchecked = readFileSync(".prettierignore", "utf8").split(/\r?\n/);
const { config, error } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const checked = fileNames.filter((name) => !unchecked.some((each) => name.endsWith(`/${each}`)));
const program = ts.createProgram(checked, options);

const found = checked.flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)));
found.push(...errors);
if (error) found.push(error);
process.stdout.write(ts.formatDiagnostics(found, ts.createCompilerHost(options)));
process.exitCode = found.length ? 1 : 0;
