import { execFileSync } from 'node:child_process';
import path from 'node:path';
import zlib from 'node:zlib';
import { Deflate, deflate, Inflate, inflate, Z_STREAM_ERROR, Z_TREES } from 'jinflate/pako';
import { Random } from '../../tools/shared/random.js';

const hello = zlib.deflateSync('hello');

describe('jinflate/pako', () => {
  it.each([
    ['commonjs', "const pako = require('jinflate/pako');"],
    ['commonjs', "const pako = require('jinflate/pako').default;"],
    ['module', "import pako from 'jinflate/pako';"],
    ['module', "import * as pako from 'jinflate/pako';"],
  ])('works as built, in a %s program with %s', (type, line) => {
    const input = `${line} console.log(pako.inflate(pako.gzip('hi'), { to: 'string' }), pako.Z_FINISH, pako.constants.Z_OK);`;
    const printed = execFileSync(process.execPath, [`--input-type=${type}`], {
      cwd: path.join(__dirname, '../..'),
      input,
    });
    expect(`${printed}`).toBe('hi 4 0\n');
  });

  it('throws an Error, not a string, for data that is damaged or cut short', () => {
    expect(() => inflate(Buffer.from('not zlib'))).toThrow(new Error('incorrect header check'));
    expect(() => inflate(hello.subarray(0, -1))).toThrow(new Error('buffer error'));
  });

  it('takes compressed data as a binary string, as pako 1 does', () => {
    expect(inflate(hello.toString('latin1'), { to: 'string' })).toBe('hello');
  });

  it.each([[5], [{}], [null]])('refuses %p for data', (data) => {
    for (const call of [inflate, deflate]) expect(() => call(data)).toThrow(TypeError);
  });

  it('refuses a chunk size that it could never fill, and a flush mode that it cannot do', () => {
    for (const Stream of [Inflate, Deflate]) expect(() => new Stream({ chunkSize: 0 })).toThrow('stream error');
    const stream = new Deflate();
    expect([stream.push('a', Z_TREES), stream.err, stream.ended]).toEqual([false, Z_STREAM_ERROR, true]);
  });

  it('gives each chunk a buffer of its own, and lets a subclass take them', () => {
    const data = new Random(1).bytes(200_000);
    class Collector extends Inflate {
      seen = [];
      onData(chunk) {
        this.seen.push(chunk);
      }
    }
    const stream = new Collector({ chunkSize: 50_000 });
    stream.push(zlib.gzipSync(data));
    expect(stream.seen.map(({ buffer }) => buffer.byteLength)).toEqual([50_000, 50_000, 50_000, 50_000]);
    expect(Buffer.concat(stream.seen).equals(data)).toBe(true);
  });

  it('reads the next member when the first is exactly as long as a step of the other streams', () => {
    const empty = zlib.gzipSync('').fill(8, 3, 4);
    const name = Buffer.alloc(2 ** 17 - empty.length - 1, 'n');
    const stream = new Inflate({ to: 'string' });
    stream.push(Buffer.concat([empty.subarray(0, 10), name, Buffer.of(0), empty.subarray(10), zlib.gzipSync('next')]));
    expect(stream.result).toBe('next');
  });

  it('passes on what onData throws, and takes no more input, since some was lost', () => {
    const stream = new Inflate({ chunkSize: 1 });
    stream.onData = () => {
      throw new Error('enough');
    };
    for (const piece of [hello, []]) expect(() => stream.push(piece)).toThrow('enough');
  });

  it('says where in its input each stream ended', () => {
    const stream = new Inflate();
    stream.push(hello.subarray(0, 3));
    stream.push(Buffer.concat([hello.subarray(3), hello]));
    const { length } = hello;
    expect(stream.strm).toEqual({ avail_in: length, next_in: length - 3, total_in: length, total_out: 5, msg: '' });
  });
});
