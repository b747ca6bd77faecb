/// <reference lib="esnext.disposable" preserve="true" />

/** `Symbol.dispose`, or where the runtime has none, the symbol that compilers of `using` fall back on. */
export const dispose: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
