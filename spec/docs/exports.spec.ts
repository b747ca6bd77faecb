import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { name, exports as targets } from '../../package.json';

const root = path.join(__dirname, '../..');
const entries = Object.entries(targets)
  .filter(([, target]) => target.default)
  .map(([subpath, target]) => ({
    entry: name + subpath.slice(1),
    source: path.join(root, target.default.replace(/dist\/esm(.*)js/, 'src$1ts')),
  }));

/** The page's section for each entry. */
const sections = new Map(
  readFileSync(path.join(root, 'docs/exports.md'), 'utf8')
    .split(/^## /m)
    .slice(1)
    .map((text) => [text.split('`')[1], text]),
);

describe('docs/exports.md', () => {
  const program = ts.createProgram(
    entries.map(({ source }) => source),
    { noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();

  it('has a section for each entry', () => {
    expect([...sections.keys()].sort()).toEqual(entries.map(({ entry }) => entry).sort());
  });

  it.each(entries)(
    'lists each export of $entry once, and marks those that are only types',
    async ({ entry, source }) => {
      const values = await import(source);
      const exported = checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(source)))
        .map(({ name }) => (name in values ? name : `type ${name}`));
      const listed = [...sections.get(entry).matchAll(/^ *- (type )?\[`(\w+)`\]\(.+?\): ./gm)];
      expect(listed.map(([, mark = '', name]) => mark + name).sort()).toEqual(exported.sort());
    },
  );
});
