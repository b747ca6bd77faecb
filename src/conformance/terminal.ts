import { reasonOf } from '../node/system-calls.js';

export interface Output {
  write(text: string, done?: (error?: NodeJS.ErrnoException | null) => void): unknown;
  isTTY?: boolean;
}

export interface Terminal {
  stdout: Output;
  stderr: Output;
}

/** Waits until `text` is written. Resolves to false if the reader has seen enough and left, as `head` does. */
export function print(output: Output, text: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    output.write(text, (error) => {
      if (!error || error.code === 'EPIPE') resolve(!error);
      else reject(new Error(`cannot write the report: ${reasonOf(error)}`));
    });
  });
}

/** Does something to a file that the user named, and words its failure for them. */
export function withFile<T>(verb: 'read' | 'write', file: string, action: (file: string) => T): T {
  try {
    return action(file);
  } catch (error) {
    throw new Error(`cannot ${verb} ${file}: ${reasonOf(error)}`, { cause: error });
  }
}
