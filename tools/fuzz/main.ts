// A differential mutation fuzzer. It stops at the first finding, and prints the command that repeats it.
//
//   npm run fuzz -- [--seconds 30] [--seed N] [--target NAME]
//   npm run fuzz -- --target NAME --seed N --input HEX      checks one input
import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { Campaign, type Finding } from './campaign.js';
import { runCommand, wholeNumber } from '../shared/command.js';
import { Random } from '../shared/random.js';
import type { Target } from './target.js';
import { TARGETS } from './targets/index.js';

const DEFAULT_SECONDS = 30;

async function fuzz(campaigns: Campaign[], seconds: number): Promise<Finding | undefined> {
  // Most inputs end in an exception, whose stack costs more than decoding them.
  Error.stackTraceLimit = 0;
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline;) {
    for (const campaign of campaigns) {
      const finding = await campaign.round();
      if (finding) return finding;
    }
  }
  return undefined;
}

function printTally({ target, inputCount, tally }: Campaign): void {
  console.log(`${target.name}: ${inputCount} inputs`);
  for (const [verdict, count] of [...tally].sort(([, a], [, b]) => b - a)) {
    console.log(`${String(count).padStart(10)}  ${verdict}`);
  }
}

async function checkOne(target: Target, seed: number, hex: string): Promise<void> {
  try {
    console.log(`${target.name}: no finding (${await target.check(Buffer.from(hex, 'hex'), new Random(seed))})`);
  } catch (error) {
    console.log(error);
    process.exitCode = 1;
  }
}

async function main(): Promise<void> {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({ options: { seconds: text, seed: text, target: text, input: text } });
  const targets = TARGETS.filter(({ name }) => name === (values.target ?? name));
  if (targets.length === 0) throw new Error(`--target is one of ${TARGETS.map(({ name }) => name).join(', ')}`);
  const seed = wholeNumber('seed', values.seed, randomInt(2 ** 31));
  const { input } = values;
  if (input !== undefined) {
    if (!/^([\da-f]{2})*$/i.test(input)) throw new Error('--input takes bytes in hex');
    for (const target of targets) await checkOne(target, seed, input);
    return;
  }

  const seconds = wholeNumber('seconds', values.seconds, DEFAULT_SECONDS);
  console.log(`Fuzzing for ${seconds} s with --seed ${seed}`);
  const campaigns = targets.map((target) => new Campaign(target, seed));
  const finding = await fuzz(campaigns, seconds);
  campaigns.forEach(printTally);
  const total = campaigns.reduce((sum, { inputCount }) => sum + inputCount, 0);
  console.log(`${total} inputs, ${finding ? 'a finding:' : 'no findings'}`);
  if (!finding) return;
  const hex = Buffer.from(finding.input).toString('hex');
  console.log(
    `${finding.message}\nnpm run fuzz -- --target ${finding.target} --seed ${finding.checkSeed} --input=${hex}`,
  );
  process.exitCode = 1;
}

runCommand(main);
