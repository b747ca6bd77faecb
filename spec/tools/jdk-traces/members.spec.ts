import { readFileSync } from 'node:fs';
import path from 'node:path';
import { declaredExports, ROOT } from '../../support/declarations.js';

const read = (file) => readFileSync(path.join(ROOT, file), 'utf8');
const { checker, symbols } = declaredExports();

/** The names in the recording that have no namesake in the declarations, where protected members show too. */
function missingFrom(recording) {
  return recording
    .trim()
    .split('\n')
    .flatMap((line) => {
      const [className, members] = line.split(': ');
      const [outer, inner] = className.split('.');
      const symbol = inner ? checker.getTypeOfSymbol(symbols.get(outer)).getProperty(inner) : symbols.get(outer);
      if (!symbol) return className;
      const statics = checker.getTypeOfSymbol(symbol);
      const prototype = statics.getProperty('prototype');
      const instance = prototype ? checker.getTypeOfSymbol(prototype) : checker.getDeclaredTypeOfSymbol(symbol);
      const has = (member) => {
        if (member === 'new') return prototype;
        return member.startsWith('.') ? statics.getProperty(member.slice(1)) : instance.getProperty(member);
      };
      return members
        .split(' ')
        .filter((member) => !has(member))
        .map((member) => `${className}.${member.replace('.', '')}`);
    });
}

describe("the members of JDK 25's java.util.zip and java.util.jar", () => {
  it('all have a namesake, but for just those that the docs list as missing', () => {
    const table = /^## What is missing\n[^]*?\n((?:\|.*\n)+)/m.exec(read('docs/jdk-differences.md'))[1];
    const listed = table
      .split('\n')
      .flatMap((row) => [...(row.split('|')[1] ?? '').matchAll(/`(.*?)`/g)].map(([, name]) => name));
    expect(missingFrom(read('tools/jdk-traces/recorded/members.txt')).sort()).toEqual(listed.sort());
  });

  it('are found missing whether they are a class, a constructor, a static member or not', () => {
    expect(missingFrom('Gone: new\nChecksum: new reset\nGZIPInputStream: eos .GZIP_MAGIC .eos GZIP_MAGIC')).toEqual([
      'Gone',
      'Checksum.new',
      'GZIPInputStream.eos',
      'GZIPInputStream.GZIP_MAGIC',
    ]);
  });
});
