import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { createDeflateRaw } from 'jinflate/node';
import { expectBytes, useSteppingClock } from '../async/support.js';
import { prose } from '../support/streams.js';
import { runs } from './arbitraries.js';

const text = prose(40_000);
const call = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constant('write'), fc.constantFrom(0, 1, 200, 1500, 40_000)) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('flush'), fc.constantFrom(0, 2, 3)) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('params'), fc.nat(9), fc.nat(4)) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('reset')) },
);

/** Makes the calls without waiting for any. */
async function play(calls) {
  const stream = createDeflateRaw();
  const output = buffer(stream);
  const written = [];
  for (const [name, first, second] of calls) {
    if (name === 'write') written.push(text.subarray(0, first));
    if (name === 'write') stream.write(written.at(-1));
    else if (name === 'reset') stream.flush(() => stream.reset());
    else stream[name](first, name === 'params' ? second : undefined);
  }
  stream.end();
  expectBytes(zlib.inflateRawSync(await output), Buffer.concat(written));
}

afterEach(() => jest.restoreAllMocks());

it('Node streams that take turns lose nothing to any mix of writes, flushes, params and resets', () => {
  useSteppingClock();
  const streams = fc.array(fc.array(call, { maxLength: 20, size: 'max' }), { minLength: 2, maxLength: 4 });
  const property = fc.asyncProperty(streams, async (all) => void (await Promise.all(all.map(play))));
  return fc.assert(property, runs(25));
});
