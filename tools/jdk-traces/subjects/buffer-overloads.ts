// The ByteBuffer overloads of Inflater, Deflater and the checksums, and which calls reach an overridden array form.
import { constants, inflateRawSync } from 'node:zlib';
import { Adler32, type ByteArray, ByteBuffer, type Checksum, CRC32, CRC32C, Deflater, Inflater } from 'jinflate';
import type { Random } from '../../shared/random.js';
import { DICTIONARY, withTrailingData, zlibSample } from '../../shared/samples.js';
import { badRange, perhapsDamaged } from '../calls.js';
import { type Argument, describe, Player } from '../player.js';
import type { Subject } from '../subject.js';

/** More than a script's input ever makes, so that no answer depends on how far a codec has read ahead. */
const AMPLE = 1_000_000;
const OUTPUT_START = 3;

class BufferOverloadsPlayer extends Player {
  #input = ByteBuffer.allocate(0);
  #output = ByteBuffer.allocate(0);
  #hookCalls = 0;

  #make(name: string): object {
    const count = (): number => this.#hookCalls++;
    if (name === 'Adler32') return new Adler32();
    if (name === 'CRC32C') return new CRC32C();
    if (name === 'CRC32') {
      return new (class extends CRC32 {
        protected override updateRange(b: ByteArray, off: number, len: number): void {
          count();
          super.updateRange(b, off, len);
        }
      })();
    }
    if (name === 'Inflater') {
      return new (class extends Inflater {
        protected override inflateRange(b: ByteArray, off: number, len: number): number {
          count();
          return super.inflateRange(b, off, len);
        }
      })();
    }
    return new (class extends Deflater {
      protected override deflateRange(b: ByteArray, off: number, len: number, flush: number): number {
        count();
        return super.deflateRange(b, off, len, flush);
      }
    })(6, true);
  }

  protected override play(name: string, args: Argument[]): unknown {
    const [first, second, third] = args as number[];
    const perhapsReadOnly = (buffer: ByteBuffer, is: unknown): ByteBuffer => (is ? buffer.asReadOnlyBuffer() : buffer);
    switch (name) {
      case 'new':
        return void (this.target = this.#make(args[0] as string));
      case 'input':
        return void (this.#input = perhapsReadOnly(ByteBuffer.wrap(this.data, first, second), third));
      case 'inputLimit':
        return void this.#input.limit(first);
      case 'output':
        // A slice, so that an index in the buffer is not that in its array.
        return void (this.#output = perhapsReadOnly(
          ByteBuffer.allocate(AMPLE).slice(1, first).position(OUTPUT_START),
          second,
        ));
      case 'inputState':
        return this.#input;
      case 'outputState':
        return `${this.#output} ${describe(this.#written())}`;
      case 'outputInflated':
        return inflateRawSync(this.#written(), {
          dictionary: args[0] as Uint8Array,
          finishFlush: constants.Z_SYNC_FLUSH,
        });
      case 'hookCalls':
        return this.#hookCalls;
      case 'updateBuffer':
        return (this.target as Checksum).update(this.#input);
      case 'setInputBuffer':
        return (this.target as Inflater | Deflater).setInput(this.#input);
      case 'setDictionaryBuffer': {
        const dictionary = ByteBuffer.wrap(args[0] as Uint8Array).position(second);
        (this.target as Inflater | Deflater).setDictionary(dictionary);
        return dictionary;
      }
      case 'inflateBuffer':
        return (this.target as Inflater).inflate(this.#output);
      case 'deflateBuffer': {
        // The bytes differ from the JDK's, and so does their count.
        const start = this.#output.position();
        const deflater = this.target as Deflater;
        const count = args.length > 0 ? deflater.deflate(this.#output, first) : deflater.deflate(this.#output);
        return count === this.#output.position() - start;
      }
      default:
        return super.play(name, args);
    }
  }

  #written(): Uint8Array {
    const bytes = new Uint8Array(this.#output.position() - OUTPUT_START);
    this.#output.get(OUTPUT_START, bytes);
    return bytes;
  }
}

const SET_DICTIONARY = `setDictionaryBuffer xff${DICTIONARY.toString('hex')} 1`;
const AMPLE_OUTPUT = `output ${AMPLE - 1} false`;
const READ_ONLY_OUTPUT = 'output 9 true';

function checksumCalls(random: Random, length: number): string[] {
  const name = random.pick(['CRC32', 'CRC32C', 'CRC32C', 'Adler32']);
  const someCalls = (): string[] => {
    const start = random.below(length + 1);
    // The JDK copies a read-only buffer to an array, and so shows it to the hook, which only CRC32 has here.
    const input = `input ${start} ${random.below(length - start + 1)} ${name !== 'CRC32' && random.oneIn(2)}`;
    const others = ['update 300', 'update x0102', 'update x010203 1 2', `update ${badRange(random)}`, 'reset'];
    return random.oneIn(2) ? [input, 'updateBuffer', 'inputState'] : [random.pick([...others, 'updateBuffer'])];
  };
  const rounds = Array.from({ length: 6 }, () => [...someCalls(), 'getValue']);
  return [`new '${name}`, ...rounds.flat(), 'hookCalls'];
}

/** Gives the input in steps, by raising the limit of one buffer. */
function inSteps(random: Random, length: number, step: () => string[]): string[] {
  const limits = [random.below(length + 1), random.below(length + 1), length].sort((a, b) => a - b);
  const steps = limits.flatMap((limit) => [`inputLimit ${limit}`, 'needsInput', ...step()]);
  return [`input 0 0 ${random.oneIn(2)}`, 'setInputBuffer', ...steps];
}

function ending(random: Random, call: string): string[] {
  const afterwards = [AMPLE_OUTPUT, call, READ_ONLY_OUTPUT, call, SET_DICTIONARY, 'setInputBuffer', 'needsInput'];
  return [
    'hookCalls',
    'input 0 1 false',
    'setInputBuffer',
    random.pick(['reset', 'end', 'close']),
    'needsInput',
    'inputState',
    ...afterwards,
  ];
}

function inflaterCalls(random: Random, length: number, isDamaged: boolean): string[] {
  const inputState = isDamaged ? [] : ['inputState', 'getRemaining'];
  const step = (): string[] => [...(random.oneIn(2) ? [SET_DICTIONARY] : []), 'inflateBuffer', ...inputState];
  const small = random.oneIn(3)
    ? [
        'reset',
        `input 0 ${length} true`,
        'setInputBuffer',
        'output 5 false',
        'inflateBuffer',
        'outputState',
        'inflate b2',
        'inflate b2 1 1',
      ]
    : [];
  return [
    "new 'Inflater",
    AMPLE_OUTPUT,
    ...inSteps(random, length, step),
    'outputState',
    'finished',
    ...(isDamaged ? [] : small),
    ...ending(random, 'inflateBuffer'),
  ];
}

function deflaterCalls(random: Random, length: number): string[] {
  const step = (): string[] => [`deflateBuffer${random.pick(['', ' 0', ' 1', ' 2', ' 3'])}`, 'inputState'];
  const finishing = random.oneIn(2) ? ['deflateBuffer 2'] : ['finish', 'deflateBuffer'];
  return [
    "new 'Deflater",
    ...(random.oneIn(2) ? [SET_DICTIONARY] : []),
    AMPLE_OUTPUT,
    ...inSteps(random, length, step),
    ...[
      ...finishing,
      'finished',
      'getBytesRead',
      `outputInflated x${DICTIONARY.toString('hex')}`,
      'deflate b9',
      'deflate b9 1 8',
    ],
    ...ending(random, random.pick(['deflateBuffer', 'deflateBuffer 1'])),
  ];
}

export const bufferOverloads: Subject = {
  name: 'BufferOverloads',
  traceCount: 45,

  script(random, scale) {
    const intact = withTrailingData(random, zlibSample(random, scale, random.oneIn(3) ? DICTIONARY : undefined).data);
    const data = Buffer.concat([perhapsDamaged(random, intact), Buffer.alloc(1)]);
    const isDamaged = !intact.equals(data.subarray(0, -1));
    return { data, calls: random.pick([checksumCalls, inflaterCalls, deflaterCalls])(random, data.length, isDamaged) };
  },

  player: (data) => new BufferOverloadsPlayer(data),
};
