// Shortens the names of the decoder's internal members in dist/esm. A user's minifier cannot, since it does not know
// which properties are public, and they would make up a twentieth of a bundle. dist/cjs keeps the full names.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { transform } from 'esbuild';
import ts from 'typescript';

/** The files whose members are candidates. */
const INTERNAL =
  /src\/(inflate\/(core\/.*|format-decoder|output-meter)|gzip\/(gzip-parser|gzip-decoder)|codec\/growing-output|io\/bytes)\.ts$/;
const ENTRIES = /src\/(node\/)?index\.ts$/;
/** The letters that minified code has most of come first, since they compress best. */
const LETTERS = 'tenriosaclufhdpmgwbyxvkjqzTENRIOSACLUFHDPMGWBYXVKJQZ';

/** The members that users can reach on what the package exports. */
function publicNames(checker, entry) {
  return checker.getExportsOfModule(checker.getSymbolAtLocation(entry)).flatMap((exported) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const types = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
    return types.flatMap((type) => checker.getPropertiesOfType(type).map(({ name }) => name));
  });
}

/**
 * The candidates that are safe to rename wherever they occur, the most used first. A name is not if it is public, is
 * also a string, or may anywhere belong to an object that the library does not make: the platform's or a caller's.
 */
function internalNames(program) {
  const checker = program.getTypeChecker();
  const files = program.getRootFileNames().map((name) => program.getSourceFile(name));
  const uses = new Map();
  const candidates = new Set();
  const kept = new Set(files.filter(({ fileName }) => ENTRIES.test(fileName)).flatMap((f) => publicNames(checker, f)));
  const isOurs = (symbol) => symbol?.declarations?.every((node) => files.includes(node.getSourceFile()));

  for (const file of files.filter(({ fileName }) => !/src\/(cli|conformance)\//.test(fileName))) {
    const isInternal = INTERNAL.test(file.fileName);
    const visit = (node) => {
      const name = (node.propertyName ?? node.name)?.text ?? '';
      if (ts.isStringLiteral(node)) {
        kept.add(node.text);
      } else if (ts.isPropertyAccessExpression(node)) {
        if (isInternal) uses.set(name, (uses.get(name) ?? 0) + 1);
        if (!isOurs(checker.getSymbolAtLocation(node.name))) kept.add(name);
      } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
        if (!isOurs(checker.getTypeAtLocation(node.parent).getProperty(name))) kept.add(name);
      } else if (ts.isClassElement(node) || ts.isTypeElement(node)) {
        if (isInternal && node.name && ts.isIdentifier(node.name)) candidates.add(name);
        else if (!ts.isClassLike(node.parent)) kept.add(name);
      } else if (ts.isObjectLiteralElement(node)) {
        const expected = checker.getContextualType(node.parent)?.getNonNullableType();
        if (!isInternal && !isOurs(expected?.getProperty(name))) kept.add(name);
      }
      ts.forEachChild(node, visit);
    };
    visit(file);
  }
  return [...candidates].filter((name) => !kept.has(name)).sort((a, b) => (uses.get(b) ?? 0) - (uses.get(a) ?? 0));
}

export async function shortenNames(program) {
  const names = internalNames(program);
  const short = (i) => LETTERS[i % LETTERS.length] + (Math.floor(i / LETTERS.length) || '');
  const mangleCache = Object.fromEntries(names.map((name, i) => [name, short(i)]));
  const mangleProps = new RegExp(`^(${names.join('|')})$`);
  for (const name of readdirSync('dist/esm', { recursive: true }).filter((name) => name.endsWith('.js'))) {
    const file = `dist/esm/${name}`;
    writeFileSync(file, (await transform(readFileSync(file, 'utf8'), { mangleProps, mangleCache })).code);
  }
}
