/** A chunk of compressed data, in any of the forms that `DecompressionStream` takes. */
export type InputChunk = ArrayBufferView | ArrayBufferLike;

/** The bytes of a chunk, uncopied. The tag recognises the buffers of other realms. */
export function bytesOfChunk(chunk: InputChunk): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  const tag: string = chunk?.[Symbol.toStringTag] ?? (chunk === null ? 'null' : typeof chunk);
  if (tag.endsWith('ArrayBuffer')) return new Uint8Array(chunk);
  throw new TypeError(`Expected a chunk of bytes, got ${tag}: pass an ArrayBuffer or a view of one`);
}
