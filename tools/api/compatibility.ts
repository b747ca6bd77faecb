// Turns the report of a release into a program that uses all of it, as a caller, a subclass and an implementer would,
// and compiles that against today's declarations.
import path from 'node:path';
import ts from 'typescript';

/** Interfaces that only the library makes, so that they may gain members. */
const RESULTS = ['DecompressResult', 'GzipHeader', 'ZipEntries'];

function has(node: ts.Node, ...kinds: ts.SyntaxKind[]): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node) ?? []).some(({ kind }) => kinds.includes(kind));
}

function withoutModifiers(node: ts.Node): string {
  return node.getText().replace(/^((export|declare|abstract|protected|static) )+/, '');
}

/** Compiles only if a value of type `from` is a `to`. */
function assignment(from: string, to: string): string {
  return `{ const value: ${to} = null! as ${from}; }`;
}

/** `hiddenBase` is a parent that is not exported, whose members users reach through this class. */
function useClass(declaration: ts.ClassDeclaration, name: string, hiddenBase?: ts.ClassDeclaration): string[] {
  const { ProtectedKeyword, StaticKeyword, AbstractKeyword } = ts.SyntaxKind;
  const inherited = hiddenBase?.members.filter((member) => !ts.isConstructorDeclaration(member)) ?? [];
  const instance: string[] = [];
  const statics: string[] = [];
  const overrides: string[] = [];
  for (const member of [...inherited, ...declaration.members]) {
    const text = withoutModifiers(member).replace(/ = (.*);$/, ': $1;');
    if (ts.isConstructorDeclaration(member)) {
      if (!has(declaration, AbstractKeyword)) statics.push(text.replace(/^constructor(.*);$/s, `new $1: ${name};`));
    } else if (has(member, StaticKeyword)) {
      statics.push(text);
    } else {
      if (!has(member, ProtectedKeyword)) instance.push(text);
      if (ts.isIdentifier(member.name as ts.Node)) {
        overrides.push(`${has(member, ProtectedKeyword) ? 'protected ' : ''}override ${text}`);
      }
    }
  }
  return [
    assignment(name, `{ ${instance.join(' ').replaceAll(': this;', `: ${name};`)} }`),
    assignment(`typeof ${name}`, `{ ${statics.join(' ')} }`),
    assignment(name, hiddenBase ? name : (baseNameOf(declaration) ?? name)),
    `declare abstract class Sub${name} extends ${name} { ${overrides.join(' ')} }`,
  ];
}

function baseNameOf({ heritageClauses }: ts.ClassDeclaration): string | undefined {
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0].getText();
}

function useOther(declaration: ts.Statement, name: string): string[] {
  const released = `declare ${withoutModifiers(declaration).replace(name, `Released${name}`)}`;
  if (ts.isFunctionDeclaration(declaration)) return [released, assignment(`typeof ${name}`, `typeof Released${name}`)];
  const keys = ts.isInterfaceDeclaration(declaration) ? assignment(`keyof Released${name}`, `keyof ${name}`) : '';
  const [from, to] = RESULTS.includes(name) ? [name, `Released${name}`] : [`Released${name}`, name];
  return [released, keys, assignment(from, to)];
}

function programUsing(report: string): string {
  const code = report.slice(report.indexOf('```ts') + 5, report.lastIndexOf('```'));
  const { statements } = ts.createSourceFile('report.d.ts', code, ts.ScriptTarget.Latest, true);
  // `ZipFile_2 as ZipFile` in the report is imported as `ZipFile as ZipFile_2`.
  const nodeExports = (/namespace node {\s*export {([^}]*)}/.exec(code)?.[1] ?? '')
    .split(',')
    .map((each) => each.trim().split(' as '));
  const nodeNames = nodeExports.map(([local]) => local);
  const lines = [
    `import { ${nodeExports.map((names) => [...names].reverse().join(' as '))} } from './node/index.js';`,
    // The one class that is reached through another.
    'const Name = Attributes.Name; type Name = Attributes.Name;',
  ];
  for (const statement of statements) {
    if (ts.isModuleDeclaration(statement) || ts.isExportDeclaration(statement)) continue;
    const name = (statement as ts.DeclarationStatement).name?.text ?? '';
    const isExported = has(statement, ts.SyntaxKind.ExportKeyword);
    if (isExported) lines.push(`import { ${name} } from './index.js';`);
    if (!isExported && !nodeNames.includes(name) && name !== 'Name') {
      lines.push(`${ts.isImportDeclaration(statement) ? '' : 'declare '}${statement.getText()}`);
    } else if (ts.isClassDeclaration(statement)) {
      const base = statements.filter(ts.isClassDeclaration).find((each) => each.name?.text === baseNameOf(statement));
      lines.push(...useClass(statement, name, base && !has(base, ts.SyntaxKind.ExportKeyword) ? base : undefined));
    } else {
      lines.push(...useOther(statement, name));
    }
  }
  return lines.join('\n');
}

/** What a program written against `report` would meet in the package that is built in `root`. */
export function breaksSince(report: string, root: string): string[] {
  const file = path.join(root, 'dist/cjs/released.ts');
  const source = ts.createSourceFile(file, programUsing(report), ts.ScriptTarget.Latest);
  const options = { strict: true, module: ts.ModuleKind.Node20, target: ts.ScriptTarget.ES2022, types: ['node'] };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => (path.resolve(name) === file ? source : getSourceFile(name, ...rest));
  const program = ts.createProgram([file], options, host);
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
    ({ messageText, start = 0 }) => {
      const where = source.text.slice(start).split('\n', 1)[0].slice(0, 100);
      return `${ts.flattenDiagnosticMessageText(messageText, '\n')}\n  at ${where}`;
    },
  );
}
