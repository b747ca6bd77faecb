import path from 'node:path';
import ts from 'typescript';

export const ROOT = path.join(__dirname, '../..');

/** The exports of an entry's built declarations by name, and the checker that knows their types. */
export function declaredExports(entry = 'index.d.ts') {
  const file = path.join(ROOT, 'dist/cjs', entry);
  // Only the package's own names are looked at, so the standard library need not be parsed.
  const program = ts.createProgram([file], { noLib: true, types: [], module: ts.ModuleKind.Node16 });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  return { checker, symbols: new Map(exported.map((symbol) => [symbol.name, resolved(symbol)])) };
}
