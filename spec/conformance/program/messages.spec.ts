import { mainLine, Transcript, uncaughtError } from '../../../src/conformance/program/messages.js';

const python = (error) => `Traceback (most recent call last):\n  File "a.py", line 1, in <module>\n    f()\n${error}`;

describe('the line that names an error', () => {
  it.each([
    [python('zlib.error: Error -3'), 'zlib.error: Error -3'],
    [python('EOFError').replaceAll('\n', '\r\n'), 'EOFError'],
    [`${python('KeyError: 1')}\n\nDuring handling of the above exception:\n\n${python('OSError')}`, 'OSError'],
    [
      "thread 'main' panicked at src/main.rs:2:5:\nindex out of bounds\nnote: run with RUST_BACKTRACE=1",
      "thread 'main' panicked at src/main.rs:2:5: index out of bounds",
    ],
    [
      'Picked up options\nException in thread "main" java.io.EOFException\n\tat A.main(A.java:3)',
      'Exception in thread "main" java.io.EOFException',
    ],
    ['panic: slice bounds\n\ngoroutine 1 [running]:', 'panic: slice bounds'],
    ['/a.js:1\nthrow e;\n^\n\nError: bad block\n    at f (/a.js:1:7)\n\nNode.js v20', 'Error: bad block'],
    ['=====\n==1==ERROR: AddressSanitizer: overflow\nREAD of size 1', '==1==ERROR: AddressSanitizer: overflow'],
  ])('is found in a stack trace or a panic: %#', (message, line) => {
    expect([uncaughtError(message), mainLine(message)]).toEqual([line, line]);
  });

  it.each([
    ['reading…\nfatal error: bad block\nbye', 'fatal error: bad block'],
    ['gzip: stdin: not in gzip format\nmore', 'gzip: stdin: not in gzip format'],
  ])('is found in a plain message, which is no crash: %#', (message, line) => {
    expect([uncaughtError(message), mainLine(message)]).toEqual([undefined, line]);
  });
});

describe('Transcript', () => {
  it('keeps both ends of a long text, in little space', () => {
    const transcript = new Transcript();
    for (const text of ['first\n', ...Array(100).fill('x'.repeat(999)), '\nlast\n']) transcript.add(text);
    expect(transcript.take()).toMatch(/^first\nx{1,3000}\n…\nx{1,3000}\nlast$/);
    expect(transcript.take()).toBe('');
  });
});
