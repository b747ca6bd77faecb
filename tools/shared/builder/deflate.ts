import { BitWriter } from './bit-writer.js';
import { CODE_LENGTH_ORDER, type LengthItem, symbolOf, withRuns } from './code-lengths.js';
import {
  assignCodes,
  balanced,
  type CodeLengths,
  DISTANCE_RANGES,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_DISTANCES,
  FIXED_LITERALS,
  LENGTH_RANGES,
  padded,
  type SymbolRange,
  WINDOW_SIZE,
} from './codes.js';
import { type Bytes, Random, range, toBytes } from './data.js';
import { cut, type Stream } from './stream.js';

export const FIELDS = [
  'block header',
  'stored length',
  'stored length complement',
  'stored data',
  'code counts',
  'code-length code',
  'code length',
  'repeat count',
  'literal',
  'length code',
  'length extra bits',
  'distance code',
  'distance extra bits',
  'end-of-block code',
] as const;
export type Field = (typeof FIELDS)[number];

export interface BlockOptions {
  last?: boolean;
}

export interface StoredOptions extends BlockOptions {
  /** The bits between the block header and the byte boundary. */
  padding?: number;
  /** NLEN, if it is not to be the complement of the length. */
  complement?: number;
}

export interface DynamicOptions extends BlockOptions {
  literals: CodeLengths;
  /** By default, one code of zero bits. */
  distances?: CodeLengths;
  /** How the lengths are written. By default with runs, which do not cross from one code into the other. */
  items?: LengthItem[];
  /** The code for `items`. By default a balanced one. */
  itemCode?: CodeLengths;
  /** The code that the header declares for `items`, if it is not to be the one that they are written in. */
  declaredItemCode?: CodeLengths;
}

export const LAST: BlockOptions = { last: true };

const BYTE_VALUES = range(0, 255);
const RESERVED_TYPE = 3;

interface Code {
  lengths: CodeLengths;
  codes: number[];
}

const toCode = (lengths: CodeLengths): Code => ({ lengths, codes: assignCodes(lengths) });

/**
 * Writes DEFLATE data bit by bit, valid or not, and works out what it stands for:
 *
 *     deflate().fixed(LAST).literals('ab').match(4, 2).end().build()    // "ababab"
 */
export class DeflateBuilder {
  readonly #writer = new BitWriter();
  readonly #fields: { name: Field; start: number; end: number }[] = [];
  readonly #random: Random;
  readonly #dictionary?: Buffer;
  /** The dictionary, then the output. */
  readonly #history: number[];
  #literalCode = toCode([]);
  #distanceCode = toCode([]);
  #broken = false;
  #reservesType = false;

  constructor({ seed = 0, dictionary }: { seed?: number; dictionary?: Buffer } = {}) {
    this.#random = new Random(seed);
    this.#dictionary = dictionary;
    this.#history = [...(dictionary ?? [])];
  }

  /** The number of bytes of output and dictionary so far. */
  get size(): number {
    return this.#history.length;
  }

  /** The number of bits up to the next byte boundary. */
  get bitsToBoundary(): number {
    return this.#writer.bitsToBoundary;
  }

  /** Gives the next block the reserved type, and leaves the rest of it as it is. */
  reserveNextType(): this {
    this.#reservesType = true;
    return this.broken();
  }

  header(type: number, { last = false }: BlockOptions = {}): this {
    const written = this.#reservesType ? RESERVED_TYPE : type;
    this.#reservesType = false;
    return this.#number('block header', (written << 1) | Number(last), 3);
  }

  /** A whole stored block. */
  stored(data: Bytes, options: StoredOptions = {}): this {
    const bytes = toBytes(data);
    this.header(0, options).pad(options.padding);
    this.#number('stored length', bytes.length, 16);
    this.#number('stored length complement', options.complement ?? ~bytes.length, 16);
    this.#field('stored data', () => bytes.forEach((byte) => this.#writer.number(byte, 8)));
    bytes.forEach((byte) => this.#history.push(byte));
    return this;
  }

  /** Starts a block with the fixed codes. */
  fixed(options?: BlockOptions): this {
    return this.header(1, options).#useCodes(FIXED_LITERALS, FIXED_DISTANCES);
  }

  /** Starts a block with codes of its own. */
  dynamic(options: DynamicOptions): this {
    const literals = padded(options.literals, FIRST_LENGTH_SYMBOL);
    const { distances = [0], items = [...withRuns(literals), ...withRuns(distances)] } = options;
    const itemCode = toCode(options.itemCode ?? balanced(items.map(symbolOf)));
    const itemLengths = CODE_LENGTH_ORDER.map((symbol) => (options.declaredItemCode ?? itemCode.lengths)[symbol] ?? 0);
    while (itemLengths.length > 4 && itemLengths.at(-1) === 0) itemLengths.pop();

    this.header(2, options);
    const counts = (literals.length - 257) | ((distances.length - 1) << 5) | ((itemLengths.length - 4) << 10);
    this.#number('code counts', counts, 14);
    for (const length of itemLengths) this.#number('code-length code', length, 3);
    for (const item of items) {
      this.#symbol('code length', itemCode, symbolOf(item));
      if (typeof item !== 'number') this.#number('repeat count', item.extra, item.extraBits);
    }
    return this.#useCodes(literals, distances);
  }

  literals(data: Bytes): this {
    for (const byte of toBytes(data)) {
      this.#symbol('literal', this.#literalCode, byte);
      this.#history.push(byte);
    }
    return this;
  }

  /** Copies `length` bytes from `distance` bytes back. `lengthRange` forces the symbol for the length. */
  match(length: number, distance: number, lengthRange = rangeOf(LENGTH_RANGES, length)): this {
    const distanceRange = rangeOf(DISTANCE_RANGES, distance);
    this.#symbol('length code', this.#literalCode, lengthRange.symbol);
    this.#number('length extra bits', length - lengthRange.min, lengthRange.extraBits);
    this.#symbol('distance code', this.#distanceCode, distanceRange.symbol);
    this.#number('distance extra bits', distance - distanceRange.min, distanceRange.extraBits);
    if (distance > this.size) this.#broken = true;
    return this.copies(length, distance);
  }

  /** Writes nothing, but says that a decoder copies here. A careless one finds zeros where there is no output. */
  copies(length: number, distance: number): this {
    for (let copied = 0; copied < length; copied++) this.#history.push(this.#history[this.size - distance] ?? 0);
    return this;
  }

  /** Writes nothing, but says that a decoder puts out these bytes here. */
  gives(data: Bytes): this {
    this.#history.push(...toBytes(data));
    return this;
  }

  end(): this {
    return this.#symbol('end-of-block code', this.#literalCode, END_OF_BLOCK);
  }

  /** Fills the current byte with the low bits of `bits`. */
  pad(bits = 0): this {
    this.#writer.number(bits, this.#writer.bitsToBoundary);
    return this;
  }

  /** Literals chosen at random from those that have a code. */
  noise(count: number): this {
    const choice = this.#codedLiterals();
    return this.literals(Array.from({ length: count }, () => this.#random.pick(choice)));
  }

  /** Brings the output to exactly `size` bytes in few bits and without a period, so a wrong distance gives wrong bytes. */
  growTo(size: number): this {
    this.noise(Math.min(size - this.size, 48));
    while (size - this.size > 260) {
      this.match(this.#random.between(200, 258), this.#random.between(24, Math.min(this.size, WINDOW_SIZE))).noise(2);
    }
    if (size - this.size > 32) this.match(size - this.size - 24, this.#random.between(24, 48));
    return this.noise(size - this.size);
  }

  /** Uses, in random order, every literal, length and reachable distance that has a code. */
  everySymbol(): this {
    const lengths = LENGTH_RANGES.filter(({ symbol }) => this.#literalCode.lengths[symbol]);
    this.literals(this.#random.shuffled(this.#codedLiterals()));
    const distances = DISTANCE_RANGES.filter(
      ({ symbol, min }) => this.#distanceCode.lengths[symbol] && min <= this.size,
    );
    if (lengths.length === 0 || distances.length === 0) return this;
    const [lengthOrder, distanceOrder] = [this.#random.shuffled(lengths), this.#random.shuffled(distances)];
    for (let index = 0; index < Math.max(lengths.length, distances.length); index++) {
      const length = lengthOrder[index % lengths.length];
      const distance = distanceOrder[index % distances.length];
      this.match(
        this.#random.between(length.min, length.max),
        this.#random.between(distance.min, Math.min(distance.max, this.size)),
      ).noise(this.#random.between(0, 2));
    }
    return this;
  }

  /** Calls `step` for each item, without leaving a chain of calls. */
  each<T>(items: readonly T[], step: (builder: this, item: T) => unknown): this {
    for (const item of items) step(this, item);
    return this;
  }

  /** Writes a bare literal/length symbol, and then a bare distance symbol if one is given. */
  badSymbols(literalOrLength: number, distance?: number): this {
    this.#symbol('length code', this.#literalCode, literalOrLength);
    if (distance !== undefined) this.#symbol('distance code', this.#distanceCode, distance);
    return this.broken();
  }

  /** Writes symbols in codes other than those of the block. */
  inOtherCodes(
    codes: Partial<Pick<DynamicOptions, 'literals' | 'distances'>>,
    write: (builder: this) => unknown,
  ): this {
    const [literals, distances] = [this.#literalCode.lengths, this.#distanceCode.lengths];
    write(this.#useCodes(codes.literals ?? literals, codes.distances ?? distances));
    return this.#useCodes(literals, distances).broken();
  }

  /** Writes bits that mean nothing here, in the order given. */
  badBits(bits: string): this {
    for (const bit of bits) this.#writer.number(Number(bit), 1);
    return this.broken();
  }

  /** Declares that no output is right for this stream. */
  broken(): this {
    this.#broken = true;
    return this;
  }

  build(): Stream {
    return {
      format: 'raw',
      bytes: this.#writer.toBytes(),
      content: Buffer.from(this.#history.slice(this.#dictionary?.length)),
      meaningless: this.#broken ? 'broken' : undefined,
      dictionary: this.#dictionary,
    };
  }

  /** The stream, cut inside the first or the last field of this name that spans a byte boundary. */
  buildCutInside(name: Field, which: 'first' | 'last'): Stream {
    const field = this.#fields
      .filter((field) => field.name === name && field.start >>> 3 < (field.end - 1) >>> 3)
      .at(which === 'first' ? 0 : -1);
    if (!field) throw new Error(`No ${name} spans a byte boundary`);
    return cut(this.build(), (field.end - 1) >>> 3);
  }

  #codedLiterals(): number[] {
    const { lengths } = this.#literalCode;
    return BYTE_VALUES.filter((byte) => lengths[byte]);
  }

  #useCodes(literals: CodeLengths, distances: CodeLengths): this {
    this.#literalCode = toCode(literals);
    this.#distanceCode = toCode(distances);
    return this;
  }

  #symbol(name: Field, { lengths, codes }: Code, symbol: number): this {
    if (!lengths[symbol]) throw new Error(`Symbol ${symbol} (${name}) has no code`);
    return this.#field(name, () => this.#writer.code(codes[symbol], lengths[symbol]));
  }

  #number(name: Field, value: number, bitCount: number): this {
    return this.#field(name, () => this.#writer.number(value, bitCount));
  }

  #field(name: Field, write: () => void): this {
    const start = this.#writer.position;
    write();
    this.#fields.push({ name, start, end: this.#writer.position });
    return this;
  }
}

export function deflate(options?: ConstructorParameters<typeof DeflateBuilder>[0]): DeflateBuilder {
  return new DeflateBuilder(options);
}

/** One fixed block of literals. */
export function plain(data: Bytes): Stream {
  return deflate().fixed(LAST).literals(data).end().build();
}

function rangeOf(ranges: SymbolRange[], value: number): SymbolRange {
  const found = ranges.find(({ min, max }) => min <= value && value <= max);
  if (!found) throw new Error(`No symbol stands for ${value}`);
  return found;
}
