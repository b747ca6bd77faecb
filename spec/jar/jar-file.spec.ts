import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as portable from 'jinflate';
import * as node from 'jinflate/node';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { temporaryFolder } from '../examples/run-example.js';
import { failureOf, textOf } from '../zip/support.js';

const jarWith = (manifest) =>
  buildZip([
    { name: 'a', plain: 'base' },
    { name: 'META-INF/versions/11/a', plain: 'eleven' },
    { name: 'META-INF/MANIFEST.MF', plain: manifest },
  ]);
const bytes = jarWith('Multi-Release: true\n');
const path = join(temporaryFolder(), 'library.jar');
beforeAll(() => writeFileSync(path, bytes));

describe.each([
  ['jinflate', portable, bytes],
  ['jinflate/node', node, path],
])('JarFile of %s', (_, { JarFile, ZipFile }, source) => {
  it("extends its own entry's ZipFile, and gives the version that is asked for", () => {
    const jar = new JarFile(source, false, JarFile.OPEN_READ, JarFile.runtimeVersion(), { verifyCrc: true });
    expect([jar instanceof ZipFile, jar.isMultiRelease(), jar.getVersion()]).toEqual([true, true, 25]);
    expect(jar.getManifest().getMainAttributes().size()).toBe(1);
    expect(textOf(jar.getInputStream(jar.getJarEntry('a')))).toBe('eleven');
    expect([...jar.stream()].map((entry) => entry instanceof portable.JarEntry)).toEqual([true, true, true]);
    expect([...jar.versionedStream()].map(String)).toEqual(['a', JarFile.MANIFEST_NAME]);
    jar.close();
  });

  it('gives the base version by default, and takes the options early', () => {
    const jar = new JarFile(source, { maxOutputBytes: 4 });
    expect([JarFile.baseVersion(), textOf(jar.getInputStream(jar.getEntry('a')))]).toEqual([8, 'base']);
    expect(() => jar.getManifest()).toThrow(portable.OutputLimitException);
    jar.close();
  });

  it.each([
    [[true], /^UnsupportedOperationException/],
    [[{ verify: true }], /^UnsupportedOperationException/],
    [['UTF-8'], /^TypeError.*charset/],
    [[false, 2], /^IllegalArgumentException: Illegal mode: 0x2/],
    [[false, 1, '17'], /^IllegalArgumentException: version/],
  ])('refuses the arguments %j', (args, failure) => {
    expect(failureOf(() => new JarFile(source, ...args))).toMatch(failure);
  });
});

describe('a manifest that would cost out of proportion', () => {
  it.each([
    [
      'sections and attributes',
      'A: \n'.repeat(250_000) + '\nName: \n'.repeat(250_001),
      /^OutputLimitException.*500000/,
    ],
    ['long names', `\nName: ${`${'.'.repeat(500)}\n `.repeat(33)}\n`.repeat(101), /^IOException: too many very long/],
  ])('is refused for its %s', (_, manifest, failure) => {
    expect(failureOf(() => new portable.JarFile(jarWith(manifest)).getManifest())).toMatch(failure);
  });
});

it('JarException is a ZipException with its own name', () => {
  const error = new portable.JarException('bad');
  expect([error instanceof portable.ZipException, `${error}`]).toEqual([true, 'JarException: bad']);
});
