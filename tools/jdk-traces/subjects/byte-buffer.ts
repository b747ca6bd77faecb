import { ByteBuffer, ByteOrder } from 'jinflate';
import type { Random } from '../../shared/random.js';
import { type Argument, describe, Player } from '../player.js';
import type { Subject } from '../subject.js';

const TYPES = ['Char', 'Short', 'Int', 'Long', 'Float', 'Double'];

/** Keeps two buffers. A buffer that a call makes becomes the other one, for which `'other` stands as an argument. */
class ByteBufferPlayer extends Player {
  #buffer = ByteBuffer.allocate(0);
  #other = ByteBuffer.allocate(0);

  protected override play(name: string, words: Argument[]): unknown {
    const named = {
      other: this.#other,
      self: this.#buffer,
      big: ByteOrder.BIG_ENDIAN,
      little: ByteOrder.LITTLE_ENDIAN,
    };
    const args = words.map((word) => (typeof word === 'string' ? (Reflect.get(named, word) ?? this.data) : word));
    if (name === 'swap') return void ([this.#buffer, this.#other] = [this.#other, this.#buffer]);
    if (name === 'state') return `${stateOf(this.#buffer)} ${stateOf(this.#other)}`;

    const target = Object.hasOwn(ByteBuffer, name) ? ByteBuffer : this.#buffer;
    const result: unknown = Reflect.get(target, name).apply(target, args);
    if (result === this.#buffer)
      return ['this', ...args.filter((arg) => arg instanceof Uint8Array).map(describe)].join(' ');
    if (result instanceof ByteBuffer) this.#other = result;
    return /^get(Float|Double)/.test(name) ? bitsOf(result as number) : result;
  }
}

function stateOf(buffer: ByteBuffer): string {
  const bytes = new Uint8Array(buffer.capacity());
  buffer.duplicate().clear().get(bytes);
  return `${buffer.position()}-${buffer.limit()} ${describe(bytes)}`;
}

function bitsOf(value: number): string {
  return Number.isNaN(value) ? 'NaN' : String(new BigInt64Array(Float64Array.of(value).buffer)[0]);
}

function someCall(random: Random, size: number): string {
  const index = (): number => random.between(-1, size + 1);
  const few = (): number => random.between(-1, 5);
  const at = random.oneIn(2) ? ` ${index()}` : '';
  const range = random.oneIn(2) ? ` ${few()} ${few()}` : '';
  const value = random.pick([0, 1, -2, 200, 40_000, -123_456_789, 2_147_483_647]);
  const choices = [
    [`get${random.pick(['', ...TYPES])}${at}`],
    [`put${random.pick(['', ...TYPES])}${at} ${value}`],
    [`get${at} b6${range}`, `put${at} x8182838485${range}`],
    [
      `put${at} 'data${range}`,
      "put 'other",
      "put 'self",
      `put ${index()} '${random.pick(['other', 'self'])} ${few()} ${few()}`,
    ],
    [`position ${index()}`, `limit ${index()}`, 'position', 'limit', 'remaining', 'hasRemaining', 'capacity'],
    ['mark', 'mark', 'reset', 'reset', 'flip', 'clear', 'clear', 'rewind', 'compact'],
    ['slice', `slice ${few()} ${index()}`, 'duplicate', 'asReadOnlyBuffer', 'swap', 'swap'],
    ["order 'little", "order 'little", "order 'big", 'order', 'isReadOnly', 'hasArray', 'array', 'arrayOffset'],
    ["equals 'other", "compareTo 'other", "mismatch 'other", 'hashCode', 'toString', 'equals null'],
    ['state', 'state', 'state', random.pick(['get null 0 0', 'put null 0 0', 'get 0 null', `allocate ${few()}`])],
  ];
  return random.pick(random.pick(choices));
}

export const byteBuffer: Subject = {
  name: 'ByteBuffer',
  traceCount: 60,

  script(random) {
    const size = random.between(1, 24);
    const data = Uint8Array.from({ length: size }, () => random.below(256));
    const start = random.oneIn(3) ? `wrap 'data ${random.between(-1, 3)} ${random.below(size + 1)}` : "wrap 'data";
    return {
      data,
      calls: [start, 'swap', 'duplicate', ...Array.from({ length: 40 }, () => someCall(random, size)), 'state'],
    };
  },

  player: (data) => new ByteBufferPlayer(data),
};
