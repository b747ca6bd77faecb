// Random access to a gzip file of many members, such as BGZF (.bam, .vcf.gz) or WARC (.warc.gz).
//
//   npx tsx examples/member-index.ts index FILE > INDEX          one JSON line for each member
//   npx tsx examples/member-index.ts read FILE INDEX START LENGTH    that range of the decoded data
//
// Each member decodes on its own. So a job indexes a huge file once, and gives each worker of a cluster a range.
import { readFileSync } from 'node:fs';
import { GZIPInputStream, IOException, OutputStream } from 'jinflate';
import { FileInputStream, FileOutputStream } from 'jinflate/node';

const BUFFER_SIZE = 65536;
const STANDARD_OUTPUT = 1;

interface Member {
  /** Where it starts in the file. */
  offset: number;
  /** Where its data starts in the decoded whole. */
  start: number;
  /** How long its data is. */
  length: number;
}

function* indexMembers(path: string): Generator<Member> {
  using file = new FileInputStream(path);
  using gzip = new GZIPInputStream(file, BUFFER_SIZE, { concatenated: false, trailingData: 'gzip' });
  let start = 0;
  do {
    const { offset } = gzip.getHeader();
    const length = gzip.transferTo(OutputStream.nullOutputStream());
    yield { offset, start, length };
    start += length;
  } while (gzip.nextMember());
}

/** Decodes only the members that hold the range, and each to its end, so that its CRC is checked. */
function copyRange(path: string, index: Member[], start: number, length: number, out: OutputStream): void {
  const end = start + length;
  const members = index.filter((member) => Math.max(member.start, start) < Math.min(member.start + member.length, end));
  for (const member of members) {
    using file = new FileInputStream(path);
    file.skip(member.offset);
    using gzip = new GZIPInputStream(file, BUFFER_SIZE, { concatenated: false });
    const buffer = new Uint8Array(BUFFER_SIZE);
    let position = member.start;
    for (let count; (count = gzip.read(buffer)) !== -1; position += count) {
      const from = Math.max(start - position, 0);
      const to = Math.min(end - position, count);
      if (from < to) out.write(buffer, from, to - from);
    }
    if (position !== member.start + member.length) throw new IOException('The index does not fit this file');
  }
}

function readIndex(path: string): Member[] {
  const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
  return lines.map((line) => JSON.parse(line) as Member);
}

const [command, path, indexPath, ...range] = process.argv.slice(2);
if (command === 'index' && path) {
  for (const member of indexMembers(path)) console.log(JSON.stringify(member));
} else if (command === 'read' && range.length === 2 && range.every((number) => /^\d+$/.test(number))) {
  copyRange(path, readIndex(indexPath), Number(range[0]), Number(range[1]), new FileOutputStream(STANDARD_OUTPUT));
} else {
  console.error('Usage: member-index.ts index FILE\n       member-index.ts read FILE INDEX START LENGTH');
  process.exitCode = 2;
}
