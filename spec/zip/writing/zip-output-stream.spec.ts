// The traces in tools/jdk-traces hold it to the JDK, call for call. This is what they can't show.
import {
  Attributes,
  ByteArrayInputStream,
  ByteArrayOutputStream,
  IOException,
  JarInputStream,
  JarOutputStream,
  Manifest,
  writeZip,
  ZipEntry,
  ZipFile,
  ZipOutputStream,
} from 'jinflate';
import { contentsOf, entryWith, firstHeader, TEXT } from './support.js';

function written(write, open = (out) => new ZipOutputStream(out)) {
  const out = new ByteArrayOutputStream();
  const zip = open(out);
  write(zip);
  zip.close();
  return out.toByteArray();
}

const thrown = (name, message = '') => expect.objectContaining({ name, message: expect.stringContaining(message) });

describe('ZipOutputStream', () => {
  it('dates an entry that has no time now', () => {
    const entry = new ZipEntry('a');
    const before = Date.now();
    written((zip) => zip.putNextEntry(entry));
    expect(entry.getTime()).toBeGreaterThanOrEqual(before);
    expect(entry.getTime()).toBeLessThanOrEqual(Date.now());
  });

  it("copies a ZipFile's entry with its mode, and ignores its old compressed size", () => {
    const source = new ZipFile(writeZip([[entryWith('run', { setUnixMode: 0o100755 }), TEXT]], { level: 9 }));
    const copy = written((zip) => {
      zip.setLevel(0);
      zip.putNextEntry(source.getEntry('run'));
      source.getInputStream(source.getEntry('run')).transferTo(zip);
    });
    expect(firstHeader(copy).hasDescriptor).toBe(true);
    expect(contentsOf(copy)).toEqual([['run', Buffer.from(TEXT)]]);
    const directory = Buffer.from(copy).subarray(Buffer.from(copy).indexOf('PK\x01\x02'));
    expect([directory[5], directory.readUInt16LE(40)]).toEqual([3, 0o100755]);
  });

  it('writes what an entry holds, whatever its overridden getters say', () => {
    class Renamed extends ZipEntry {
      getName = () => 'other';
      getComment = () => 'comment';
      getExtra = () => Uint8Array.of(0x77, 0x77, 0, 0);
    }
    const [entry] = new ZipFile(written((zip) => zip.putNextEntry(new Renamed('real')))).entries();
    expect([entry.getName(), entry.getComment(), entry.getExtra()]).toEqual(['real', null, null]);
  });

  it('writes nothing for a name that it cannot encode, and goes on', () => {
    const archive = written((zip) => {
      expect(() => zip.putNextEntry(new ZipEntry('\ud800'))).toThrow('malformed input off : 0, length : 1');
      zip.putNextEntry(new ZipEntry('a'));
    });
    expect(contentsOf(archive)).toEqual([['a', Buffer.alloc(0)]]);
  });

  it.each([ZipOutputStream, JarOutputStream])(
    '%p ends no archive once its destination has lost the end of an entry',
    (Zip) => {
      for (const failsOn of [(b) => b[0] !== 0x50, (b) => b[2] === 7]) {
        const out = new ByteArrayOutputStream();
        const zip = new Zip(out);
        zip.putNextEntry(new ZipEntry('a'));
        zip.write(1);
        const write = jest.spyOn(out, 'write').mockImplementation((b) => {
          if (failsOn(b)) throw new IOException('No space');
        });
        expect(() => zip.closeEntry()).toThrow('No space');
        write.mockRestore();
        for (const call of [() => zip.putNextEntry(new ZipEntry('b')), () => zip.finish(), () => zip.close()]) {
          expect(call).toThrow(thrown('IllegalStateException', 'Deflater has been closed'));
        }
      }
    },
  );

  it('says that it is closed before it looks at the array', () => {
    const zip = new ZipOutputStream(new ByteArrayOutputStream());
    zip.close();
    expect(() => zip.write(null, 0, 1)).toThrow(thrown('IOException', 'Stream closed'));
  });

  it('rejects arguments of the wrong kind', () => {
    const out = new ByteArrayOutputStream();
    expect(() => new ZipOutputStream(out, null)).toThrow(thrown('NullPointerException', 'charset is null'));
    expect(() => new ZipOutputStream(out).putNextEntry('a')).toThrow(thrown('TypeError', 'new ZipEntry(name)'));
    expect(() => new JarOutputStream(out).putNextEntry(null)).toThrow(thrown('NullPointerException'));
    expect(() => new JarOutputStream(out, null)).toThrow(thrown('NullPointerException', 'man'));
    expect(out.size()).toBe(0);
  });

  it('has the constants of ZipConstants', () => {
    expect([ZipOutputStream.LOCSIG, JarOutputStream.ENDHDR, JarOutputStream.DEFLATED]).toEqual([0x04034b50, 22, 8]);
  });
});

describe('JarOutputStream', () => {
  it('writes the manifest first, with the mark of a jar', () => {
    const manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, '1.0');
    const jar = written(
      (zip) => zip.putNextEntry(new ZipEntry('A.class')),
      (out) => new JarOutputStream(out, manifest),
    );
    expect(firstHeader(jar).extra).toBe('feca0000');
    expect(contentsOf(jar)[0]).toEqual(['META-INF/MANIFEST.MF', Buffer.from('Manifest-Version: 1.0\r\n\r\n')]);
    expect(new JarInputStream(new ByteArrayInputStream(jar)).getNextEntry().getExtra()).toBeNull();
  });
});
