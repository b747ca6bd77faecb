// Lists the objects of a git pack file (SHA-1): offset, type, size, size in the pack, and id unless it is a delta.
//
//   npx tsx examples/git-pack.ts .git/objects/pack/pack-….pack
//
// A pack does not say how long an object's compressed data is. Only the Inflater knows where the next object starts.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { ByteArrayInputStream, DataInputStream, EOFException, Inflater, IOException } from 'jinflate';

const SIGNATURE = 0x5041434b; // "PACK"
const ID_LENGTH = 20;
const TYPES = [undefined, 'commit', 'tree', 'blob', 'tag', undefined, 'ofs-delta', 'ref-delta'];

/** Reads an object's type and size, and passes over a delta's reference to its base. */
function readObjectHeader(input: DataInputStream): { type: string; size: number } {
  let byte = input.readUnsignedByte();
  const type = TYPES[(byte >> 4) & 7];
  if (type === undefined) throw new IOException('Unknown object type');
  let size = byte & 0x0f;
  for (let scale = 16; byte & 0x80; scale *= 128) {
    byte = input.readUnsignedByte();
    size += (byte & 0x7f) * scale;
  }
  if (type === 'ofs-delta') while (input.readUnsignedByte() & 0x80);
  if (type === 'ref-delta') input.skipNBytes(ID_LENGTH);
  return { type, size };
}

function listObjects(pack: Uint8Array): void {
  const input = new DataInputStream(new ByteArrayInputStream(pack));
  if (input.readInt() !== SIGNATURE) throw new IOException('Not a pack file');
  input.skipNBytes(4); // The version.

  const inflater = new Inflater();
  const buffer = new Uint8Array(65536);
  for (let objectsLeft = input.readInt(); objectsLeft > 0; objectsLeft--) {
    const offset = pack.length - input.available();
    const { type, size } = readObjectHeader(input);
    const hash = createHash('sha1').update(`${type} ${size}\0`);

    inflater.reset();
    inflater.setInput(pack, pack.length - input.available(), input.available());
    while (!inflater.finished()) {
      const count = inflater.inflate(buffer);
      if (count === 0 && !inflater.finished()) throw new EOFException(`The object at ${offset} is incomplete`);
      hash.update(buffer.subarray(0, count));
    }
    if (inflater.getBytesWritten() !== size) throw new IOException(`The object at ${offset} has the wrong size`);

    const end = pack.length - inflater.getRemaining();
    input.skipNBytes(input.available() - inflater.getRemaining());
    console.log([offset, type, size, end - offset, type.endsWith('delta') ? '-' : hash.digest('hex')].join(' '));
  }
  inflater.end();
}

if (process.argv.length === 3) {
  listObjects(readFileSync(process.argv[2]));
} else {
  console.error('Usage: git-pack.ts FILE.pack');
  process.exitCode = 2;
}
