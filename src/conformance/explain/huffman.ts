import type { Reader } from './reader.js';
import { count } from './text.js';

const MAX_CODE_LENGTH = 15;

/**
 * A Huffman code, which DEFLATE gives by the length of each symbol's codeword alone (RFC 1951 §3.2.2). Codewords are
 * handed out in numerical order: shorter ones first, and within one length in the order of the symbols. Lengths of
 * 2, 1, 3 and 3 for A, B, C and D thus give B = 0, A = 10, C = 110 and D = 111.
 */
export class HuffmanCode {
  /** The number of symbols that have a codeword. */
  readonly size: number;
  /** The length of the longest codeword. */
  readonly longest: number;
  /**
   * A codeword of n bits is the start of 1/2^n of all bit sequences. In a complete code these shares add up to 1. An
   * incomplete code leaves sequences that mean nothing, and an over-subscribed one has more symbols than codewords.
   */
  readonly shape: 'complete' | 'incomplete' | 'over-subscribed' | 'empty';
  readonly #symbolsByLength: number[][] = Array.from({ length: MAX_CODE_LENGTH + 1 }, () => []);

  /** A length of 0 means that the symbol has no codeword. */
  constructor(
    readonly name: string,
    readonly lengths: number[],
  ) {
    lengths.forEach((length, symbol) => this.#symbolsByLength[length].push(symbol));
    const used = lengths.filter((length) => length > 0);
    const share = used.reduce((sum, length) => sum + 1 / (1 << length), 0);
    this.size = used.length;
    this.longest = Math.max(0, ...used);
    if (share === 0) this.shape = 'empty';
    else if (share < 1) this.shape = 'incomplete';
    else this.shape = share === 1 ? 'complete' : 'over-subscribed';
  }

  /** Reads one symbol. Unlike a number, a codeword comes highest bit first, so each bit is added at its low end. */
  read(reader: Reader): number {
    if (this.shape === 'over-subscribed') throw reader.fault(`a symbol of an over-subscribed ${this.name} occurs`);
    let codeword = 0;
    let firstOfLength = 0;
    for (let length = 1; length <= this.longest; length++) {
      codeword = 2 * codeword + reader.bit();
      const symbols = this.#symbolsByLength[length];
      if (codeword - firstOfLength < symbols.length) return symbols[codeword - firstOfLength];
      firstOfLength = 2 * (firstOfLength + symbols.length);
    }
    throw reader.fault(`the ${this.name} has no symbol for these bits`);
  }

  toString(): string {
    return this.size === 0
      ? 'empty'
      : `${this.shape}: ${count(this.size, 'symbol')}, up to ${count(this.longest, 'bit')}`;
  }
}
