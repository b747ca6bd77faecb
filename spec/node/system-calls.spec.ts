import * as fs from 'node:fs';
import { FileInputStream } from 'jinflate/node';

jest.mock('node:fs', () => {
  const actual = jest.requireActual('node:fs');
  return { ...actual, readSync: jest.fn(actual.readSync) };
});

describe('FileInputStream', () => {
  function readAfter(code) {
    jest.mocked(fs.readSync).mockImplementationOnce(() => {
      throw Object.assign(new Error(code), { code });
    });
    const stream = new FileInputStream(__filename);
    const byte = stream.read();
    stream.close();
    return byte;
  }

  it('reads again when a signal interrupts it', () => {
    expect(readAfter('EINTR')).toBe('import'.charCodeAt(0));
  });

  it('takes the EOF error of a pipe on Windows for the end', () => {
    expect(readAfter('EOF')).toBe(-1);
  });
});
