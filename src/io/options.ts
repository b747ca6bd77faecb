// What the options of all layers share.
import { isCount } from './arguments.js';
import type { BinaryData } from './bytes.js';
import { IllegalArgumentException } from './exceptions.js';

/** Options as they may be passed: `null` for any of them means the default, and bytes may have any form. */
export type Given<Options> = {
  [Name in keyof Options]?: Options[Name] | null | (Uint8Array extends Options[Name] ? BinaryData : never);
};

/** Rejects a misspelt option, which would otherwise pass for the default. */
export function checkChoice<T>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new IllegalArgumentException(`${name} must be one of ${choices.join(', ')}`);
}

/** Rejects what is neither a number of bytes nor `Infinity`. */
export function checkByteCount(name: string, value: number): number {
  if (isCount(value) || value === Infinity) return value;
  throw new IllegalArgumentException(`${name} must be a number of bytes`);
}

/** Rejects an option that another library would heed. */
export function refuse(isGiven: unknown, name: string, advice: string): void {
  if (isGiven) throw new TypeError(`${name} is not supported: use ${advice}`);
}
