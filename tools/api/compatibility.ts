// Turns the report of a release into a program that uses all of it, as a caller, a subclass and an implementer would,
// and compiles that against today's declarations.
import path from 'node:path';
import ts from 'typescript';
import { ENTRIES } from '../package/entries.cjs';

/** Interfaces that only the library makes, so that they may gain members. */
const RESULTS = ['DecompressResult', 'GzipHeader', 'ZipEntries'];
/** Classes whose constructor is private, which the report does not show. Nobody can extend them. */
const FINAL = ['AsyncZipFile', 'ByteBuffer', 'ByteOrder', 'SeekableGzip'];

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
  const parameters = declaration.typeParameters ? `<${declaration.typeParameters.map(nameOf).join(', ')}>` : '';
  const type = name + parameters;
  return [
    `(${parameters}() => ${assignment(type, `{ ${instance.join(' ').replaceAll(': this;', `: ${type};`)} }`)});`,
    assignment(`typeof ${name}`, `{ ${statics.join(' ')} }`),
    hiddenBase || !declaration.heritageClauses ? '' : useBase(name, baseNameOf(declaration)),
    FINAL.includes(name) ? '' : `declare abstract class Sub${type} extends ${type} { ${overrides.join(' ')} }`,
  ];
}

/** A class that extends an expression has a constant for its base, `NAME_base`, which may bring static members. */
function useBase(name: string, base = name): string {
  if (base !== `${name}_base`) return assignment(name, base);
  return (
    assignment(name, `InstanceType<typeof ${base}>`) + assignment(`typeof ${name}`, `Omit<typeof ${base}, 'prototype'>`)
  );
}

function baseNameOf({ heritageClauses }: ts.ClassDeclaration): string | undefined {
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0].getText();
}

function useOther(declaration: ts.Statement, name: string): string[] {
  const released = `declare ${withoutModifiers(declaration).replace(name, `Released${name}`)}`;
  if (ts.isFunctionDeclaration(declaration) || ts.isVariableStatement(declaration)) {
    return [released, assignment(`typeof ${name}`, `typeof Released${name}`)];
  }
  const required = (declaration as ts.InterfaceDeclaration).typeParameters?.filter((each) => !each.default) ?? [];
  const samples = required.map(({ constraint }) => constraint?.getText() ?? '{ sample?: number }');
  const type = samples.length > 0 ? `${name}<${samples.join(', ')}>` : name;
  const keys = ts.isInterfaceDeclaration(declaration) ? assignment(`keyof Released${type}`, `keyof ${type}`) : '';
  const [from, to] = RESULTS.includes(name) ? [type, `Released${type}`] : [`Released${type}`, type];
  return [released, keys, assignment(from, to)];
}

function nameOf(statement: ts.Node): string {
  const [declaration] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
  return (declaration as ts.NamedDeclaration).name?.getText() ?? '';
}

/** What a statement of the report exports, and from where. A namespace may stand for the entry of that name. */
function exportsOf(statement: ts.Statement): { name: string; local: string; from: string }[] {
  const name = nameOf(statement);
  if (has(statement, ts.SyntaxKind.ExportKeyword)) {
    return ts.isModuleDeclaration(statement) ? [] : [{ name, local: name, from: './index.js' }];
  }
  const isEntry = ts.isModuleDeclaration(statement) && ENTRIES.some(({ folder }) => folder === name);
  const list = isEntry && /export {([^}]*)}/.exec(statement.getText())?.[1];
  return (list ? list.split(',') : []).map((each) => {
    const [local, exported = local] = each.trim().split(' as ');
    return { name: exported, local, from: `./${name}/index.js` };
  });
}

function programUsing(report: string): string {
  const code = report.slice(report.indexOf('```ts') + 5, report.lastIndexOf('```'));
  const { statements } = ts.createSourceFile('report.d.ts', code, ts.ScriptTarget.Latest, true);
  const imports = new Map<string, string>();
  const lines: string[] = [];
  for (const { name, local, from } of statements.flatMap(exportsOf)) {
    // What several entries export is used through the first, and must only be there in the others.
    const alias = imports.has(local) ? `${local}_${imports.size}` : local;
    imports.set(alias, `import { ${name} as ${alias} } from '${from}';`);
  }
  // The one class that is reached through another. Reports have had it under both names.
  for (const name of ['Name', 'AttributeName']) {
    imports.set(name, `const ${name} = Attributes.Name; type ${name} = Attributes.Name;`);
  }
  for (const statement of statements) {
    if (ts.isModuleDeclaration(statement) || ts.isExportDeclaration(statement)) continue;
    const name = nameOf(statement);
    if (!imports.has(name)) {
      lines.push(`${ts.isImportDeclaration(statement) ? '' : 'declare '}${statement.getText()}`);
    } else if (ts.isClassDeclaration(statement)) {
      const base = statements.filter(ts.isClassDeclaration).find((each) => each.name?.text === baseNameOf(statement));
      lines.push(...useClass(statement, name, base && !imports.has(nameOf(base)) ? base : undefined));
    } else {
      lines.push(...useOther(statement, name));
    }
  }
  return [...imports.values(), ...lines].join('\n');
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
