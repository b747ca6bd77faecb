// Replays on jinflate what ../java/JavaIoRecorder.java printed. That file describes the format.
import {
  BufferedInputStream,
  BufferedReader,
  type ByteArray,
  CheckedInputStream,
  CRC32,
  DataInputStream,
  type InputStream,
  InputStreamReader,
  PushbackInputStream,
  Reader,
  SequenceInputStream,
} from 'jinflate';
import { charsetForName } from '../../../src/io/text/charset.js';
import { ShortSource } from './short-source.js';

type Stream = InputStream | Reader;

/** The classes that are traced, by the first word of their lines. */
export const STREAMS: Record<string, (source: InputStream, size: number, chunk: number) => Stream> = {
  BufferedInputStream: (source, size) => new BufferedInputStream(source, size),
  PushbackInputStream: (source, size) => new PushbackInputStream(source, size),
  SequenceInputStream: (source, size, chunk) =>
    new SequenceInputStream(new ShortSource(new Uint8Array(size - 1), chunk), source),
  CheckedInputStream: (source) => new CheckedInputStream(source, new CRC32()),
  DataInputStream: (source) => new DataInputStream(source),
  InputStreamReader: (source) => new InputStreamReader(source),
  BufferedReader: (source, size) => new BufferedReader(new InputStreamReader(source), size),
  'Reader.of': (source) => Reader.of(Buffer.from(source.readAllBytes()).toString('latin1')),
};

const ARRAY_LENGTH = 12;

const hex = (bytes: ByteArray): string => Buffer.from(bytes).toString('hex');
const unhex = (text: string): Buffer => Buffer.from(text, 'hex');

/** Text as the hex of its UTF-16 code units. */
export function units(text: string | null): string {
  return text === null ? 'null' : `x${hex(Buffer.from(text, 'utf16le').swap16())}`;
}

function bits(value: number): string {
  return Number.isNaN(value) ? 'NaN' : hex(Buffer.from(Float64Array.of(value).buffer).reverse());
}

/** Calls a method that has the same name on both sides. */
function invoke(stream: Stream, method: string, ...args: unknown[]): unknown {
  return Reflect.apply(Reflect.get(stream, method), stream, args);
}

function callReader(reader: Reader, method: string, n: number, off: number): unknown {
  const b = new Uint16Array(ARRAY_LENGTH);
  switch (method) {
    case 'read':
      return reader.read();
    case 'range':
      return reader.read(b, off, n) + units(String.fromCharCode(...b.filter(Boolean)));
    case 'readAll':
      return units(reader.readAllLines().join());
    case 'readLine':
      return units((reader as BufferedReader).readLine());
    default:
      return invoke(reader, method, n);
  }
}

function callStream(stream: InputStream, method: string, n: number, off: number): unknown {
  const b = new Int8Array(ARRAY_LENGTH);
  switch (method) {
    case 'read':
      return stream.read();
    case 'range':
      return `${stream.read(b, off, n)}x${hex(b)}`;
    case 'readAll':
      return hex(stream.readAllBytes());
    case 'readNBytes':
      return hex(stream.readNBytes(n));
    case 'readFully':
      invoke(stream, method, b, off, n);
      return hex(b);
    case 'checksum':
      return (stream as CheckedInputStream).getChecksum().getValue();
    case 'unreadByte':
      return invoke(stream, 'unread', 250 + n);
    case 'unread':
      return invoke(stream, method, unhex('a0a1a2a3a4a5a6a7'), off, n);
    case 'readLine':
    case 'readUTF':
      return units(invoke(stream, method) as string | null);
    case 'readFloat':
    case 'readDouble':
      return bits(invoke(stream, method) as number);
    default:
      return invoke(stream, method, n);
  }
}

function answer(stream: Stream, request: string): string {
  const [method, ...words] = request.split(' ');
  const [n, off] = words.map(Number);
  try {
    const result = stream instanceof Reader ? callReader(stream, method, n, off) : callStream(stream, method, n, off);
    return String(result ?? '');
  } catch (error) {
    return `!${(error as Error).name}:${(error as Error).message}`;
  }
}

function replayCalls(line: string): string {
  const [head, ...steps] = line.split('|');
  const [name, size, chunk, data] = head.split(' ');
  const source = new ShortSource(unhex(data), Number(chunk));
  const stream = STREAMS[name](source, Number(size), Number(chunk));
  const results = steps.map((step) => {
    const [request] = step.split('=');
    return `${request}=${answer(stream, request)}${stream instanceof Reader ? '' : `@${source.position}`}`;
  });
  return [head, ...results].join('|');
}

function replayCharset(line: string): string {
  const [kind, name, data] = line.split(' ');
  const text = new InputStreamReader(new ShortSource(unhex(data), Infinity), name).readAllAsString();
  const isWellFormed = charsetForName(name).decodeStrict(unhex(data)) === text;
  return [kind, name, data, units(text), isWellFormed].join(' ');
}

/** Does what a line of the recording did, and writes the line again with jinflate's results. */
export function replayLine(line: string): string {
  return line.startsWith('charset ') ? replayCharset(line) : replayCalls(line);
}
