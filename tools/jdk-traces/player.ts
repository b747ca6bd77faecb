// The twin of java/Player.java: it makes a trace's calls on jinflate, and words the answers alike.
import { crc32 } from 'node:zlib';

export type Argument = number | boolean | string | Uint8Array | null;

/** The methods that fill their first argument. Their answer shows the bytes as well as the count. */
const FILLING_METHODS = ['read', 'readNBytes', 'inflate'];

/** Plays one trace. A subclass adds the calls that are not plain methods of {@link target}, such as `new`. */
export abstract class Player {
  protected target: object | undefined;

  constructor(protected readonly data: Uint8Array) {}

  answer(call: string): string {
    const [name, ...words] = call.split(' ');
    try {
      return printable(describe(this.play(name, words.map(parseArgument))));
    } catch (error) {
      const { name, message } = error as Error;
      // The JVM words these itself, from the names in the JDK's bytecode.
      return printable(message === '' || name === 'NullPointerException' ? `!${name}` : `!${name}: ${message}`);
    }
  }

  protected play(name: string, args: Argument[]): unknown {
    return invoke(this.target as object, name, args);
  }
}

/** Calls a method by its name. */
export function invoke(target: object, name: string, args: Argument[]): unknown {
  const result: unknown = Reflect.get(target, name).apply(target, args);
  const [array, offset = 0] = args as [unknown, number?];
  const hasFilled = FILLING_METHODS.includes(name) && array instanceof Uint8Array && (result as number) > 0;
  return hasFilled ? array.subarray(offset, offset + (result as number)) : result;
}

function parseArgument(word: string): Argument {
  if (word[0] === 'b') return new Uint8Array(Number(word.slice(1)));
  if (word[0] === 'x') return Buffer.from(word.slice(1), 'hex');
  return word[0] === "'" ? decodeURIComponent(word.slice(1)) : JSON.parse(word);
}

/** A result as it stands in a trace. */
export function describe(result: unknown): string {
  if (result instanceof Uint8Array) return `${result.length} ${(result.length && crc32(result)).toString(16)}`;
  return result === undefined ? '' : String(result);
}

function printable(text: string): string {
  return text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
