import { ByteArrayInputStream } from 'jinflate';

export { failureOf } from '../io/sources.js';

export const TEXT = Array.from({ length: 3000 }, (_, i) => (i * i) % 997).join(' ');

export const sourceOf = (bytes) => new ByteArrayInputStream(Buffer.from(bytes));
export const textOf = (stream) => Buffer.from(stream.readAllBytes()).toString();

/** The same text in each way that an entry can be laid out. */
export const LAYOUTS = [false, true].flatMap((zip64) =>
  [{ method: 0 }, {}, { descriptor: 'signed' }, { descriptor: 'bare' }].map((layout) => ({
    name: JSON.stringify({ ...layout, zip64 }),
    plain: TEXT,
    ...layout,
    zip64,
  })),
);
