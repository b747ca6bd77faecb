// Run with --expose-gc. Prints what the built package keeps of things that a program has let go of.
import { closeSync, fstatSync, openSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { BufferedReader, ByteArrayInputStream, InputStreamReader, ThreadedTransfer } from 'jinflate';
import { FileInputStream } from 'jinflate/node';

const SIZE = 8e6;

async function collect() {
  for (let i = 0; i < 2; i++) await setTimeout(10, globalThis.gc());
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const newReader = () =>
  new BufferedReader(new InputStreamReader(new ByteArrayInputStream(Buffer.alloc(SIZE, `${'x'.repeat(79)}\n`))));
const few = (lines) => lines.filter((_, i) => i % 100 === 0);

const KEPT = {
  readLine: () => few([...newReader().lines()]),
  readAllLines: () => few(newReader().readAllLines()),
  closedReader() {
    const reader = newReader();
    reader.close();
    return reader;
  },
  async closedTransfer() {
    const transfer = new ThreadedTransfer('kept', SIZE, 1);
    await transfer.close();
    return transfer;
  },
};

const results = {};
const kept = [];
for (const [name, make] of Object.entries(KEPT)) {
  const before = await collect();
  kept.push(await make());
  /./.test('a'); // The engine keeps the text of the last match.
  results[name] = (await collect()) - before > SIZE / 4 ? 'holds its input' : 'lets go';
}

function stateOf(fd) {
  try {
    return fstatSync(fd) && 'open';
  } catch {
    return 'closed';
  }
}

const file = process.argv[1];
const files = {
  lostFile: () => new FileInputStream(file),
  sharedDescriptor: () => new FileInputStream(file).getFD(),
  givenDescriptor: () => new FileInputStream(openSync(file)),
  reusedDescriptor: () => (new FileInputStream(file).close(), openSync(file)),
};
for (const [name, use] of Object.entries(files)) {
  // The system hands out the lowest number that is free.
  const fd = openSync(file);
  closeSync(fd);
  use();
  await collect();
  results[name] = stateOf(fd);
}
console.log(JSON.stringify(results));
