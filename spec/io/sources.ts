import { ByteArrayInputStream, InputStream, OutputStream } from 'jinflate';

export { ShortSource } from '../../tools/jdk-traces/java-io/short-source.js';

export const bytesOf = (text) => new Uint8Array(Buffer.from(text, 'latin1'));
export const textOf = (bytes) => Buffer.from(bytes).toString('latin1');
export const streamOf = (text) => new ByteArrayInputStream(bytesOf(text));

/** Gives one step a read: a string's bytes, or an error to throw. After them it ends. */
export class ScriptedSource extends InputStream {
  constructor(public steps) {
    super();
  }

  readRange(b, off) {
    const step = this.steps.shift();
    if (step === undefined) return -1;
    if (typeof step !== 'string') throw step;
    b.set(bytesOf(step), off);
    return step.length;
  }

  available() {
    return 1;
  }
}

/** Notes each call that it gets. */
export class LoggingSink extends OutputStream {
  calls = [];

  writeOne(b) {
    this.calls.push(`byte ${b}`);
  }

  writeRange(_b, _off, len) {
    this.calls.push(`range ${len}`);
  }

  flush() {
    this.calls.push('flush');
  }

  close() {
    this.calls.push('close');
  }
}

/** The class and message of what `action` throws. */
export function failureOf(action) {
  try {
    action();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
  return 'nothing thrown';
}
