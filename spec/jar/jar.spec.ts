import { Attributes, ByteArrayOutputStream, JarInputStream, Manifest, OutputLimitException } from 'jinflate';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { failureOf, sourceOf, textOf } from '../zip/support.js';

const MANIFEST = { name: 'META-INF/MANIFEST.MF', plain: 'Main-Class: a.B\r\n\r\nName: a\r\nSealed: true\r\n' };
const FILE = { name: 'a', plain: 'hello' };
const parse = (text) => new Manifest(sourceOf(Buffer.from(text, 'latin1')));
const jarOf = (entries, ...args) => new JarInputStream(sourceOf(buildZip(entries)), ...args);

function linesOf(manifest) {
  const out = new ByteArrayOutputStream();
  manifest.write(out);
  return Buffer.from(out.toByteArray()).toString('latin1').split('\r\n');
}

describe('JarInputStream', () => {
  it.each([
    [[MANIFEST, FILE], ['a'], 'a.B'],
    [[{ name: 'META-INF/' }, MANIFEST, FILE], ['a'], 'a.B'],
    [[{ name: 'META-INF/INDEX.LIST' }, MANIFEST, FILE], ['META-INF/INDEX.LIST', 'a'], 'a.B'],
    [[FILE, MANIFEST], ['a', MANIFEST.name], undefined],
  ])('finds the manifest only where the JDK does, in order %#', (entries, listed, mainClass) => {
    const jar = jarOf(entries);
    const names = [];
    for (let entry; (entry = jar.getNextJarEntry());) names.push(entry.getName());
    expect(names).toEqual(listed);
    expect(jar.getManifest()?.getMainAttributes().getValue(Attributes.Name.MAIN_CLASS)).toBe(mainClass);
  });

  it('gives an entry its section, and no data before getNextEntry', () => {
    const jar = jarOf([MANIFEST, FILE]);
    expect(jar.read()).toBe(-1);
    const entry = jar.getNextJarEntry();
    expect([entry.getAttributes().getValue('sealed'), textOf(jar)]).toEqual(['true', 'hello']);
    expect(entry.clone().getAttributes()).toBe(entry.getAttributes());
  });

  it('loses no byte of a file that is no jar, though it looks for a header twice', () => {
    const text = 'no jar '.repeat(20);
    const source = sourceOf(text);
    const jar = new JarInputStream(source);
    expect(jar.getNextEntry()).toBeNull();
    expect(Buffer.from(jar.remainingInput()) + textOf(source)).toBe(text);
  });

  it('refuses to pretend that it checks signatures', () => {
    expect(failureOf(() => jarOf([FILE], true))).toMatch(/^UnsupportedOperationException/);
    expect(failureOf(() => jarOf([FILE], { verify: true }))).toMatch(/^UnsupportedOperationException/);
  });

  it('limits the manifest, also without maxOutputBytes', () => {
    expect(() => jarOf([MANIFEST], false, { maxOutputBytes: 9 })).toThrow(OutputLimitException);
    expect(() => jarOf([{ ...MANIFEST, plain: Buffer.alloc(16_000_001) }])).toThrow(OutputLimitException);
  });

  it('calls no method of a subclass from its constructor', () => {
    const calls = [];
    class Watched extends JarInputStream {}
    for (const name of ['read', 'readRange', 'fill', 'getNextEntry', 'closeEntry', 'createZipEntry']) {
      Watched.prototype[name] = () => calls.push(name);
    }
    const jar = new Watched(sourceOf(buildZip([{ name: 'META-INF/' }, MANIFEST, FILE])));
    expect([jar.getManifest().getEntries().size, calls]).toEqual([1, []]);
  });

  it.each(['cp437', 1, null])('refuses %j in the place of verify, where it would be ignored', (second) => {
    expect(() => jarOf([FILE], second, { maxOutputBytes: 1 })).toThrow(TypeError);
  });
});

describe('Manifest', () => {
  it('joins a value that is folded inside a character, with any line ending', () => {
    expect(parse('A: caf\xc3\r \xa9\n !\r\n').getMainAttributes().getValue('a')).toBe('café!');
  });

  it('drops a last line that has no ending, as the JDK does', () => {
    expect(parse('A: 1\nB: 2').getMainAttributes().values()).toEqual(['1']);
  });

  it('takes a CRLF after the longest line as one ending', () => {
    expect(
      parse(`${'A: '.padEnd(511, 'x')}\r\nB: 2\r\n`)
        .getMainAttributes()
        .getValue('B'),
    ).toBe('2');
  });

  it.each([
    ['A:b\n', 'invalid header field (line 1)'],
    [' a\n', 'misplaced continuation line (line 1)'],
    ['A: 1\na b: c\n', 'invalid header field name: a b (line 2)'],
    ['A: 1\n\nB: 2\n', 'invalid manifest format (line 3)'],
    ['A: '.padEnd(512, 'x'), 'line too long (line 1)'],
    [`\n${'x'.repeat(512)}`, 'manifest line too long (line 2)'],
  ])('rejects bad text %# as the JDK does', (text, message) => {
    expect(failureOf(() => parse(text))).toBe(`IOException: ${message}`);
  });

  it('writes the version first and folds at 72 bytes, as the JDK does', () => {
    const manifest = new Manifest();
    manifest.getMainAttributes().putValue('A', `x${'é€😀'.repeat(30)}`);
    expect(linesOf(manifest)).toEqual(['', '']);
    manifest.getMainAttributes().putValue('manifest-version', '1');
    manifest.getEntries().set('\ud800', new Attributes());
    const lines = linesOf(manifest);
    expect(lines.map((line) => line.length)).toEqual([19, 72, 72, 72, 61, 0, 7, 0, 0]);
    expect([lines[0], lines[6]]).toEqual(['Manifest-Version: 1', 'Name: ?']);
  });

  it('merges what it reads, and compares and hashes by content', () => {
    const manifest = parse('A: b\n');
    const before = manifest.clone();
    manifest.read(sourceOf('\nName: x\nC: d\n'));
    expect([manifest.equals(parse('a: b\n\nName: x\nc: d\n')), manifest.equals(before)]).toEqual([true, false]);
    expect([manifest.hashCode(), before.hashCode()]).toEqual([130, 35]);
    manifest.clear();
    expect(manifest.equals(new Manifest())).toBe(true);
  });
});

describe('Attributes', () => {
  const { Name } = Attributes;

  it.each([
    ['put', new Name('A'), 7],
    ['put', new Name('A'), undefined],
    ['putValue', 'A', 7],
    ['putIfAbsent', new Name('A'), 7],
    ['putAll', new Map(), undefined],
    ['putAll', null, undefined],
  ])("has a TypeError for Java's ClassCastException: %s(%s, %s)", (method, first, second) => {
    const attributes = new Attributes();
    expect(() => attributes[method](first, second)).toThrow(TypeError);
    expect(attributes.size()).toBe(0);
  });

  it('takes null for a name or a value, with the answers of JDK 25', () => {
    const manifest = new Manifest();
    const main = manifest.getMainAttributes();
    expect([main.put(null, null), main.size(), main.containsKey(null), main.hashCode()]).toEqual([null, 1, true, 0]);
    expect([main.put(null, 'v'), main.get(null), main.hashCode()]).toEqual([null, 'v', 118]);
    main.putValue('Manifest-Version', '1');
    expect(failureOf(() => linesOf(manifest))).toMatch(/^NullPointerException/);
    expect([main.remove(null), main.putValue('A', null), main.getOrDefault(new Name('A'), 'd')]).toEqual([
      'v',
      null,
      null,
    ]);
    expect(linesOf(manifest)).toEqual(['Manifest-Version: 1', 'A: null', '', '']);
  });

  it('compares names in any case, and keeps the first spelling until it is removed', () => {
    const attributes = new Attributes();
    expect([attributes.putValue('main-class', 'a'), attributes.put(Name.MAIN_CLASS, 'b')]).toEqual([null, 'a']);
    expect([`${attributes.keySet()}`, attributes.containsKey(new Name('MAIN-CLASS'))]).toEqual(['main-class', true]);
    const copy = attributes.clone();
    expect([attributes.remove(Name.MAIN_CLASS), attributes.isEmpty()]).toEqual(['b', true]);
    attributes.put(Name.MAIN_CLASS, 'c');
    expect([`${attributes.keySet()}`, copy.containsValue('b')]).toEqual(['Main-Class', true]);
    expect(Name.MAIN_CLASS.hashCode()).toBe(762369092);
  });

  it.each(['', 'a b', 'é', 'a\n', 'a'.repeat(71)])('rejects the name %j', (name) => {
    expect(failureOf(() => new Attributes().getValue(name))).toBe(`IllegalArgumentException: ${name}`);
  });

  it('names the cure when put is given a string', () => {
    expect(failureOf(() => new Attributes().put('a', 'b'))).toMatch(/^TypeError.*putValue/);
  });

  it("has forEach with Java's order of arguments, getOrDefault and putIfAbsent", () => {
    const { MAIN_CLASS, SEALED } = Attributes.Name;
    const main = parse('main-class: a.B\n').getMainAttributes();
    expect([main.getOrDefault(MAIN_CLASS, '-'), main.getOrDefault(SEALED, '-')]).toEqual(['a.B', '-']);
    expect([main.putIfAbsent(MAIN_CLASS, 'c'), main.putIfAbsent(SEALED, 'true')]).toEqual(['a.B', null]);
    const pairs = [];
    main.forEach((name, value) => pairs.push(`${name}=${value}`));
    expect(pairs).toEqual(['main-class=a.B', 'Sealed=true']);
  });
});
