import { ByteArrayInputStream } from 'jinflate';

export const TEXT = Array.from({ length: 3000 }, (_, i) => (i * i) % 997).join(' ');

export const sourceOf = (bytes) => new ByteArrayInputStream(Buffer.from(bytes));
export const textOf = (stream) => Buffer.from(stream.readAllBytes()).toString();

/** What a call throws, as `Name: message`. */
export function failureOf(call) {
  try {
    call();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
  return 'no failure';
}

/** The same text in each way that an entry can be laid out. */
export const LAYOUTS = [false, true].flatMap((zip64) =>
  [{ method: 0 }, {}, { descriptor: 'signed' }, { descriptor: 'bare' }].map((layout) => ({
    name: JSON.stringify({ ...layout, zip64 }),
    plain: TEXT,
    ...layout,
    zip64,
  })),
);
