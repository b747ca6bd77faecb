/// <reference lib="esnext.disposable" preserve="true" />

/** `Symbol.asyncDispose`, or where the runtime has none, the symbol that compilers of `await using` fall back on. */
export const asyncDispose: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
