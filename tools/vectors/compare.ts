// `npm run vectors:compare`: runs several decoders on the vectors, and writes docs/comparison.md.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { format as prettify, resolveConfig } from 'prettier';
import { type Entry, type Format, javaSucceeded, VectorSet } from '../../src/conformance/manifest.js';
import { type Decoder, decodersToCompare, type Outcome } from './decoders.js';

const PAGE = path.join(__dirname, '../../docs/comparison.md');
const TITLES: Record<Format, string> = { gzip: 'gzip', zlib: 'zlib', raw: 'Raw DEFLATE' };

const vectors = new VectorSet(path.join(__dirname, '../../conformance-vectors'));
// Not every decoder takes a dictionary.
const entries = vectors.manifest.vectors.filter(({ dictionary }) => !dictionary);
const decoders = decodersToCompare(vectors.manifest);

interface Trial {
  decoder: Decoder;
  entry: Entry;
  outcome: Outcome;
}

function isSilentlyWrong({ entry, outcome }: Trial): boolean {
  if (!outcome) return false;
  return entry.losesData || ![entry.content, entry.alternative].some((right) => right?.sha256 === outcome.sha256);
}

function table(head: string[], rows: string[][], alignment = '---'): string {
  const rule = head.map((_, column) => (column === 0 ? '---' : alignment));
  return [head, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function scoreTable(format: Format, trials: Trial[]): string {
  const rows = decoders
    .filter(({ formats }) => formats.includes(format))
    .map((decoder) => {
      const own = trials.filter((trial) => trial.decoder === decoder && trial.entry.format === format);
      const score = (verdict: string, counts: (trial: Trial) => boolean): string => {
        const judged = own.filter(({ entry }) => entry.rfc.verdict === verdict);
        return `${judged.filter(counts).length} of ${judged.length}`;
      };
      return [
        decoder.name,
        score('accept', (trial) => trial.outcome !== null && !isSilentlyWrong(trial)),
        score('reject', ({ outcome }) => outcome === null),
        score('either', ({ outcome }) => outcome !== null),
        `**${own.filter(isSilentlyWrong).length}**`,
      ];
    });
  const head = ['Decoder', 'Valid, decoded', 'Invalid, refused', 'Left open, accepted', 'Wrong bytes in silence'];
  return `## ${TITLES[format]}\n\n${table(head, rows, '--:')}`;
}

/** A few ids, spread over the list so that they show its range. */
function examples(list: Entry[], count: number): string {
  const shown = Math.min(count, list.length);
  const ids = Array.from({ length: shown }, (_, index) => list[Math.floor((index * list.length) / shown)].id);
  return ids.map((id) => `\`${id}\``).join(', ');
}

function silenceTable(trials: Trial[]): string {
  const rows = decoders
    .map((decoder) => ({
      decoder,
      wrong: trials.filter((trial) => trial.decoder === decoder && isSilentlyWrong(trial)),
    }))
    .filter(({ wrong }) => wrong.length > 0)
    .map(({ decoder, wrong }) => [
      decoder.name,
      examples(
        wrong.map(({ entry }) => entry),
        4,
      ),
    ]);
  return table(['Decoder', 'Examples'], rows);
}

/** Groups the vectors on which just one of the two programs succeeds by what each says, less any numbers. */
function disagreementTable(): string {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { gzip, jdk } = entry;
    if (!gzip || (gzip.status === 0) === javaSucceeded(jdk)) continue;
    const said = gzip.message
      .split('\n')[0]
      .replace(/^gzip: stdin:? /, '')
      .replace(/\b(0x\w+|\d+)\b/g, 'N');
    const cells = [gzip.status === 0 ? 'accepts' : `status ${gzip.status}: ${said}`, jdk.error?.message ?? 'accepts'];
    const key = cells.join(' | ');
    groups.set(key, [...(groups.get(key) ?? []), entry]);
  }
  const rows = [...groups].map(([cells, list]) => [examples(list, 1), `${list.length}`, cells]);
  return table(['Example', 'Vectors', 'gzip', 'JDK'], rows);
}

function page(trials: Trial[]): string {
  return `# Decoders on the conformance vectors

<!-- Written by \`npm run vectors:compare\`: edit tools/vectors/compare.ts. -->

Each decoder is given, in one piece, every [vector](../conformance-vectors/README.md) that needs no preset dictionary.
The vectors are made to find faults, so the counts say nothing about how often a real file goes wrong. The verdicts
behind the first three columns are model-labelled.

- **Valid, decoded**: the verdict is \`accept\`, and the output is right.
- **Invalid, refused**: the verdict is \`reject\`, and the decoder reported an error.
- **Left open, accepted**: the verdict is \`either\`, and the decoder reported none. Neither more nor fewer is better.
- **Wrong bytes in silence**: whatever the verdict, the decoder reported no error, and its output is not all and only
  the data that was compressed. A wrong CRC over intact data does not count; a lost member does.

${(Object.keys(TITLES) as Format[]).map((format) => scoreTable(format, trials)).join('\n\n')}

## Where the wrong bytes come from

The gzip trailer of a broken stream [is made to fit what a careless decoder makes of it](../conformance-vectors/README.md#faults).
With accidental damage, the CRC would catch most of these.

${silenceTable(trials)}

jinflate's \`GZIPInputStream\` copies the JDK by default, and so drops a later member whose header is cut or damaged;
with \`trailingData: 'gzip'\` it reports that, as \`gunzip\` does. Like the JDK's, it ignores reserved header flags,
though RFC 1952 asks for an error.

## Where gzip and the JDK disagree

${disagreementTable()}

## How each was called

${table(
  ['Decoder', 'Version', 'Calls'],
  decoders.map(({ name, version, usage }) => [name, version, usage]),
)}
`;
}

async function main(): Promise<void> {
  const trials: Trial[] = [];
  for (const decoder of decoders) {
    for (const entry of entries.filter(({ format }) => decoder.formats.includes(format))) {
      trials.push({ decoder, entry, outcome: await decoder.decode(entry, vectors.read(entry.file)) });
    }
  }
  writeFileSync(PAGE, await prettify(page(trials), { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  console.log(`Wrote ${path.relative('.', PAGE)}.`);
}

void main();
