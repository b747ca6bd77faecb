import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { ENTRIES } from '../../tools/package/entries.cjs';

const root = path.join(__dirname, '../..');
const entries = ENTRIES.map(({ specifier, index }) => ({
  entry: specifier,
  source: path.join(root, `src/${index}.ts`),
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
