// What the readers of the three formats share: the input's bits, and the way to report what was read.
import type { Output } from './output.js';

/** One field of a header or trailer, one symbol, or the data of a stored block. */
export interface Field {
  /** The RFC's name for it, if it has one. */
  name: string;
  /** Where it starts, in bits from the start of the input. Bit 0 is the lowest of the first byte. */
  bit: number;
  bitCount: number;
  /** Its value and what that means, in printable ASCII. */
  text: string;
  /** The number of output bytes before it. */
  outputOffset: number;
  /** The number of output bytes that it makes. */
  outputSize: number;
}

/**
 * - `fatal`: invalid, and a decoder must refuse it. Reading stops.
 * - `error`: invalid, but the RFCs let a decoder pass over it.
 * - `warning`: valid, but common decoders refuse it.
 * - `note`: the RFCs don't provide for it, and common decoders accept it.
 */
export type Severity = 'fatal' | 'error' | 'warning' | 'note';

/** Something that is wrong or unusual about a field. */
export interface Finding {
  severity: Severity;
  /** The same words wherever the same rule is broken: the values are in the field. */
  text: string;
  section: string;
  /** The name and the position of the field. */
  field: string;
  bit: number;
}

/** A part of a stream being read, which yields each field and finding as it comes to them. */
export type Steps<Result = void> = Generator<Field | Finding, Result, undefined>;

/** Thrown where reading cannot go on. */
export class Fault extends Error {
  constructor(readonly finding: Finding) {
    super(finding.text);
  }
}

/** The fault of input that ends too soon. */
export class Cut extends Fault {}

/** Each byte is read from its lowest bit to its highest (RFC 1951 §3.1.1). */
export function bitAt(bytes: Uint8Array, position: number): number {
  return (bytes[Math.floor(position / 8)] >> (position % 8)) & 1;
}

export class Reader {
  /** The number of bits read. */
  position = 0;
  /** The section of an RFC that describes what is being read. Findings cite it. */
  section = '';
  #name = '';
  #start = 0;
  #outputStart = 0;

  constructor(
    readonly input: Uint8Array,
    readonly output: Output,
  ) {}

  /** The offset of the byte that holds the next bit. */
  get offset(): number {
    return Math.floor(this.position / 8);
  }

  get bytesLeft(): number {
    return this.input.length - this.offset;
  }

  bit(): number {
    this.need(1);
    return bitAt(this.input, this.position++);
  }

  /** A number, lowest bit first. Over whole bytes, that is little-endian. */
  bits(count: number): number {
    let value = 0;
    for (let weight = 1, left = count; left > 0; weight *= 2, left--) value += weight * this.bit();
    return value;
  }

  /** Whole bytes, from a byte boundary. */
  bytes(count: number): Uint8Array {
    this.need(count);
    this.position += 8 * count;
    return this.input.subarray(this.offset - count, this.offset);
  }

  need(byteCount: number): void {
    if (byteCount > this.bytesLeft) throw new Cut(this.finding('fatal', 'the input ends too soon'));
  }

  /** Starts a field at the next bit. */
  begin(name: string): void {
    this.#name = name;
    this.#start = this.position;
    this.#outputStart = this.output.size;
  }

  /** Ends the field. A symbol gets its name only here, when it is known what it stands for. */
  end(text: string, name = this.#name): Field {
    this.#name = name;
    const bitCount = this.position - this.#start;
    const outputSize = this.output.size - this.#outputStart;
    return { name, bit: this.#start, bitCount, text, outputOffset: this.#outputStart, outputSize };
  }

  /** Reads a field that is one number. */
  *number(name: string, bitCount: number, describe: (value: number) => string = String): Steps<number> {
    this.begin(name);
    const value = this.bits(bitCount);
    yield this.end(describe(value));
    return value;
  }

  /** Skips to the next byte boundary. The bits on the way may have any value. */
  *padding(): Steps {
    const bitsUsed = this.position % 8;
    if (bitsUsed > 0) yield* this.number('padding', 8 - bitsUsed, () => 'ignored');
  }

  /** A finding about the latest field. */
  finding(severity: Severity, text: string, section = this.section): Finding {
    return { severity, text, section, field: this.#name, bit: this.#start };
  }

  fault(text: string, section?: string): Fault {
    return new Fault(this.finding('fatal', text, section));
  }
}
