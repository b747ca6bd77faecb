// Large files of the kinds that people gzip, which every checkout can find or make.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { Random } from '../tools/shared/random.js';
import { nodeExecutable } from './corpus.js';
import { split } from './gzip-parts.js';

export const LARGE_SIZE = 100_000_000;

/** The text files of `node_modules`, one after another. */
export function sourceTree(): Buffer {
  const folder = path.resolve(require.resolve('typescript/package.json'), '../..');
  const files = [];
  let size = 0;
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    if (size >= LARGE_SIZE || !entry.isFile() || !/\.([cm]?[jt]s|json|md)$/.test(entry.name)) continue;
    files.push(readFileSync(path.join(entry.parentPath, entry.name)));
    size += files[files.length - 1].length;
  }
  return Buffer.alloc(LARGE_SIZE, Buffer.concat(files));
}

export function executable(): Buffer {
  return Buffer.alloc(LARGE_SIZE, nodeExecutable());
}

/** 4 MB of made-up records, over and over. That is far beyond what a match can reach. */
function records(record: (random: Random, index: number) => string): Buffer {
  const random = new Random(1);
  let text = '';
  for (let i = 0; text.length < 4e6; i++) text += record(random, i);
  return Buffer.alloc(LARGE_SIZE, Buffer.from(text));
}

export function logs(): Buffer {
  return records((random, i) => {
    const entry = {
      time: new Date(1.7e12 + 37 * i + random.below(30)).toISOString(),
      level: random.pick(['info', 'info', 'info', 'warn', 'error']),
      request: random.bytes(8).toString('hex'),
      client: `10.0.${random.size(255)}.${random.below(256)}`,
      path: `/api/${random.pick(['users', 'orders', 'items', 'search'])}/${random.size(100_000)}`,
      status: random.pick([200, 200, 200, 304, 404, 500]),
      ms: random.size(2000),
    };
    return `${JSON.stringify(entry)}\n`;
  });
}

/** Reads of 150 random bases, whose qualities wander. */
export function fastq(): Buffer {
  return records((random, i) => {
    let [bases, qualities, quality] = ['', '', 38];
    for (let k = 0; k < 150; k++) {
      if (random.oneIn(4)) quality = Math.max(2, Math.min(40, quality + random.between(-3, 3)));
      bases += 'ACGT'[random.below(4)];
      qualities += String.fromCharCode(33 + quality);
    }
    return `@run1.${i} lane1:${random.below(20_000)}:${random.below(20_000)}\n${bases}\n+\n${qualities}\n`;
  });
}

/** As bgzip writes it. */
export function bgzf(data: Buffer): Buffer {
  const members = [...split(data, 65280), Buffer.alloc(0)].flatMap((part) => {
    const header = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex');
    const rest = zlib.gzipSync(part).subarray(10);
    header.writeUInt16LE(header.length + rest.length - 1, 16);
    return [header, rest];
  });
  return Buffer.concat(members);
}
