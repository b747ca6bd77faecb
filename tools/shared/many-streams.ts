// Has streams with any options take turns to flush messages. node:zlib and the conformance kit's reader judge them.
import { ok } from 'node:assert';
import zlib from 'node:zlib';
import { type CompressOptions, Compressor, deflate, deflateRaw, type Format, gzip, optimal } from 'jinflate';
import { isFinding, readStream } from '../../src/conformance/explain/index.js';
import { assertSameBytes, piecesOf } from './compressing.js';
import { randomCutting } from './decoding.js';
import type { Random } from './random.js';

const { Z_FILTERED, Z_HUFFMAN_ONLY, Z_RLE, Z_FIXED } = zlib.constants;
const FORMATS = {
  gzip: { compress: gzip, decompress: zlib.gunzipSync, kit: 'gzip' },
  deflate: { compress: deflate, decompress: zlib.inflateSync, kit: 'zlib' },
  'deflate-raw': { compress: deflateRaw, decompress: zlib.inflateRawSync, kit: 'raw' },
} as const;
/** The kit's reader is slow, so by default it reads no further. */
const MAX_FIELDS = 1500;

type Options = CompressOptions & { dictionary?: Uint8Array };

/** A flush follows each message but the last. */
interface Conversation {
  format: Format;
  options: Options;
  messages: Uint8Array[];
}

/** Throws unless the kit's reader finds no fault, no distance past the window, and nothing against the strategy. */
export function assertKeepsRules(format: Format, bytes: Uint8Array, options: Options, maxFields = Infinity): void {
  const { strategy, dictionary } = options;
  const maxDistance = strategy === Z_RLE ? 1 : 2 ** Math.abs(options.windowBits ?? 15);
  for (const step of readStream({ format: FORMATS[format].kit, bytes, dictionary })) {
    if (isFinding(step)) throw new Error(step.text);
    if (maxFields-- === 0) return;
    if (step.name === 'BTYPE') ok(strategy !== Z_FIXED || parseInt(step.text) < 2, 'A dynamic block with Z_FIXED');
    if (step.name !== 'match') continue;
    const [length, distance] = /length (\d+).*distance (\d+)/.exec(step.text)!.slice(1).map(Number);
    ok(distance <= maxDistance, `A distance of ${distance}, above ${maxDistance}`);
    ok(strategy !== Z_HUFFMAN_ONLY, 'A match with Z_HUFFMAN_ONLY');
    ok(strategy !== Z_FILTERED || length >= 6, 'A short match with Z_FILTERED');
  }
}

function randomConversation(random: Random, data: Uint8Array): Conversation {
  const format = random.pick(['gzip', 'deflate', 'deflate-raw'] as const);
  const slice = (maxLength: number): Uint8Array =>
    data.subarray(random.below(data.length)).subarray(0, random.size(maxLength));
  const strategy = random.oneIn(2) ? random.between(1, 4) : 0;
  const options = {
    level: strategy === 0 && random.oneIn(16) ? optimal(1) : random.between(0, 9),
    strategy,
    windowBits: random.oneIn(2) ? random.between(8, 14) : 15,
    dictionary: format !== 'gzip' && random.oneIn(4) ? slice(40_000) : undefined,
  };
  // Long messages move a stream into the workspace, and short ones out of it.
  const message = (): Uint8Array => slice(random.oneIn(6) ? data.length : 9000);
  const messages = random.oneIn(4) ? [data] : Array.from({ length: random.between(2, 16) }, message);
  return { format, options, messages };
}

/** Compresses a conversation into `chunks`, and yields wherever another stream may run. */
function* converse({ format, options, messages }: Conversation, random: Random, chunks: Uint8Array[]): Generator<void> {
  const compressor = new Compressor(format, (chunk) => chunks.push(chunk), options);
  const cutting = randomCutting(random);
  for (const [i, message] of messages.entries()) {
    if (i > 0) yield compressor.flush();
    for (const piece of piecesOf(message, () => 16 * cutting())) yield compressor.push(piece);
  }
  compressor.end();
}

/** The bytes of each conversation, when they all take turns at random. */
function inTurn(conversations: Conversation[], random: Random): Buffer[] {
  const outputs = conversations.map((): Uint8Array[] => []);
  let running = conversations.map((conversation, i) => converse(conversation, random, outputs[i]));
  while (running.length > 0) {
    const next = random.pick(running);
    if (next.next().done) running = running.filter((other) => other !== next);
  }
  return outputs.map((chunks) => Buffer.concat(chunks));
}

/** Throws unless `count` streams of pieces of `data` are right, and have the same bytes among the others as alone. */
export function checkManyStreams(data: Uint8Array, random: Random, count: number): void {
  const conversations = Array.from({ length: count }, () => randomConversation(random, data));
  inTurn(conversations, random).forEach((output, i) => {
    const { format, options, messages } = conversations[i];
    const { compress, decompress } = FORMATS[format];
    const alone = messages.length > 1 ? inTurn([conversations[i]], random)[0] : compress(messages[0], options);
    assertSameBytes('Among other streams', output, alone);
    // zlib takes a match from its output too, so only with little of that is its window the limit.
    const windowBits = Math.max(options.windowBits ?? 15, 9);
    const dictionary = options.dictionary?.length ? options.dictionary : undefined;
    const decoded = decompress(output, { windowBits, dictionary, chunkSize: 2 ** (windowBits - 3) });
    assertSameBytes('node:zlib', decoded, Buffer.concat(messages));
    assertKeepsRules(format, output, options, MAX_FIELDS);
  });
}
