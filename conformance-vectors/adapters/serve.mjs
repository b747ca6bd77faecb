// The adapter's side of the protocol, for any JavaScript library. jinflate.mjs shows how to use it.

/** What a handler throws when its library refuses the input. Any other error ends the process, and is a crash. */
export class Refusal extends Error {}

/**
 * Answers requests until standard input ends. `decode` and `encode` are each given
 * `{ format, input, pieces, dictionary, inputStep, outputStep, flush }`, where `pieces` is `input` cut by `inputStep`.
 * They return, or resolve to, `{ output, used }`, in which `output` is a list of byte arrays and `used` is optional;
 * or nothing, to skip the request.
 */
export async function serve({ decode, encode }) {
  const handlers = { decode, encode, 'encode-flush': encode };
  for await (const [[verb, format, ...numbers], input, preset] of requests()) {
    const [inputSize, dictionarySize, inputStep, outputStep] = numbers.map(Number);
    const dictionary = dictionarySize > 0 ? preset : undefined;
    const pieces = cut(input, inputStep || inputSize);
    const request = { format, input, pieces, dictionary, inputStep, outputStep, flush: verb === 'encode-flush' };
    process.stdout.write(await answer(handlers[verb], request));
  }
}

async function answer(handler, request) {
  try {
    const result = await handler?.(request);
    if (!result) return Buffer.from('skip\n');
    const size = result.output.reduce((sum, bytes) => sum + bytes.length, 0);
    return Buffer.concat([Buffer.from(`ok ${size} ${result.used ?? -1}\n`), ...result.output]);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return Buffer.from(`error ${error.message.replaceAll('\n', ' ')}\n`);
  }
}

function cut(bytes, step) {
  const pieces = [];
  for (let start = 0; start < bytes.length; start += step) pieces.push(bytes.subarray(start, start + step));
  return pieces;
}

/**
 * Yields each request's words, input and dictionary. `readSync` would be shorter, but fails with EAGAIN once any module
 * has touched `process.stdin`, as `import 'node:process'` does.
 */
async function* requests() {
  let unread = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    unread = Buffer.concat([unread, chunk]);
    for (let start; (start = unread.indexOf('\n') + 1) > 0;) {
      const words = unread.toString('latin1', 0, start - 1).split(' ');
      const middle = start + Number(words[2]);
      const end = middle + Number(words[3]);
      if (unread.length < end) break;
      yield [words, new Uint8Array(unread.subarray(start, middle)), new Uint8Array(unread.subarray(middle, end))];
      unread = unread.subarray(end);
    }
  }
}
