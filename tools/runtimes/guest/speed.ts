// Times gunzip beside pako's and fflate's.
import { gunzipSync } from 'fflate';
import { gunzip } from 'jinflate';
import { ungzip } from 'pako';
import { type Host, readPlan, type Sample, type SpeedReport, startsWith } from './protocol.js';

type Gunzip = (bytes: Uint8Array) => Uint8Array;

const DECODERS: Record<keyof SpeedReport, Gunzip> = { jinflate: gunzip, pako: ungzip, fflate: gunzipSync };
const NAMES = Object.keys(DECODERS) as (keyof SpeedReport)[];
/** Long enough for a clock that counts whole milliseconds. */
const BATCH_MILLISECONDS = 100;
const MILLISECONDS_PER_SAMPLE = 2500;
const MIN_ROUNDS = 2;

/** Megabytes of output a second, over one batch of calls. */
function timeBatch(name: keyof SpeedReport, input: Uint8Array, expected: Uint8Array): number {
  const start = Date.now();
  let calls = 0;
  let output;
  let elapsed;
  do {
    output = DECODERS[name](input);
    calls++;
  } while ((elapsed = Date.now() - start) < BATCH_MILLISECONDS);
  if (output.length !== expected.length || !startsWith(expected, output)) throw new Error(`${name} gave wrong bytes`);
  return (calls * output.length) / elapsed / 1000;
}

/** The decoders take turns, so that a busy moment hurts all alike, and each keeps its best batch. */
function timeSample(input: Uint8Array, expected: Uint8Array): SpeedReport {
  const best = { jinflate: 0, pako: 0, fflate: 0 };
  const deadline = Date.now() + MILLISECONDS_PER_SAMPLE;
  for (let round = 0; round < MIN_ROUNDS || Date.now() < deadline; round++) {
    for (const name of NAMES) best[name] = Math.max(best[name], timeBatch(name, input, expected));
  }
  return best;
}

/** The geometric mean over the samples. */
export default async function measureSpeed(host: Host): Promise<SpeedReport> {
  const samples = await readPlan<Sample[]>(host);
  const mean = { jinflate: 1, pako: 1, fflate: 1 };
  for (const { input, output } of samples) {
    const speeds = timeSample(await host.read(input), await host.read(output));
    for (const name of NAMES) mean[name] *= speeds[name] ** (1 / samples.length);
  }
  return mean;
}
