// CommonJS, since `import` would first scan all 9 MB of the compiler for its exports.
const path = require('node:path');
const ts = require('typescript');

/**
 * Typed arrays take a type argument only from TypeScript 5.7, and before that one makes the whole type `any`. What
 * `slice` returns is the same type from 5.7 on, and the plain array before.
 */
function forOlderTypeScript(declarations) {
  return declarations
    .replace(/\b((?:Ui|I)nt\d+Array|Float\d+Array)<ArrayBuffer>/g, "ReturnType<$1['slice']>")
    .replace(/\b((?:Ui|I)nt\d+Array|Float\d+Array|DataView)<ArrayBuffer(Like)?>/g, '$1');
}

/**
 * Runs tsc, which keeps its output in build/tsc so that the next run emits only what has changed. Then it copies the
 * output of today's source files to dist/: the modules as they are, and declarations that older compilers can read.
 */
exports.compile = (configFile) => {
  const config = ts.getParsedCommandLineOfConfigFile(configFile, {}, ts.sys);
  const { fileNames, options, errors } = config;
  const host = ts.createIncrementalCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const program = ts.createIncrementalProgram({ rootNames: fileNames, options, host });
  const problems = [...errors, ...program.getSyntacticDiagnostics(), ...program.emit().diagnostics];
  if (problems.length > 0) {
    console.error(ts.formatDiagnostics(problems, host));
    process.exit(1);
  }
  for (const file of fileNames.flatMap((source) => ts.getOutputFileNames(config, source, false))) {
    const [name, text] = [path.relative(options.outDir, file), ts.sys.readFile(file)];
    if (name.endsWith('.d.ts')) host.writeFile(`dist/cjs/${name}`, forOlderTypeScript(text));
    else host.writeFile(`dist/esm/${name}`, text);
  }
};
