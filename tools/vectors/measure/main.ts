// `npm run vectors:measure`: how many one-line faults in outside decoders does the kit show?
// docs/internals/vectors.md has the method.
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { digestOf } from '../../../src/conformance/manifest.js';
import { Kit } from './kit.js';
import { LIBRARIES } from './libraries.js';
import { RandomComparison, type Witness } from './random-comparison.js';
import { Subject } from './subject.js';

const { values: options } = parseArgs({
  options: {
    folder: { type: 'string', default: path.join(tmpdir(), 'jinflate-measure') },
    requests: { type: 'string', default: '10000' },
    faults: { type: 'string', default: 'Infinity' },
    only: { type: 'string' },
  },
});

/** The random comparison takes most of the time and does not depend on the kit, so its results are kept. */
function witnessesOf(subject: Subject): (Witness | null)[] {
  const version = digestOf(Buffer.from(JSON.stringify([subject.source, subject.faults]))).sha256.slice(0, 12);
  const file = path.join(options.folder, `${subject.library.name}-${version}-${options.requests}.jsonl`);
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : [];
  const witnesses = lines.map((line) => JSON.parse(line) as Witness | null);
  let comparison: RandomComparison | undefined;
  for (const fault of subject.faults.slice(witnesses.length, Number(options.faults))) {
    comparison ??= new RandomComparison(subject, Number(options.requests));
    witnesses.push(comparison.witnessOf(fault));
    appendFileSync(file, `${JSON.stringify(witnesses.at(-1))}\n`);
  }
  return witnesses.slice(0, Number(options.faults));
}

function measure(subject: Subject): void {
  const tried = witnessesOf(subject).map((witness, index) => ({ fault: subject.faults[index], witness }));
  const real = tried.filter(({ witness }) => witness);
  const kit = new Kit(subject);
  const missed = real.filter(({ fault, witness }) => {
    if (kit.shows(fault)) return false;
    console.log(`missed ${subject.describe(fault)}\n  ${JSON.stringify(witness)}`);
    return true;
  });
  const share = (100 * (1 - missed.length / real.length)).toFixed(2);
  console.log(
    `${subject.library.name}: ${tried.length} of ${subject.faults.length} faults tried; ` +
      `the random comparison shows ${real.length}, and the kit ${real.length - missed.length} of those (${share}%).`,
  );
}

mkdirSync(options.folder, { recursive: true });
for (const library of LIBRARIES.filter(({ name }) => name === (options.only ?? name))) {
  const subject = new Subject(library);
  writeFileSync(path.join(options.folder, `${library.name}.js`), subject.source);
  measure(subject);
}
