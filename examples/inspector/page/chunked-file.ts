const CHUNK_SIZE = 1 << 18;

/** Reads a file by position. It keeps its last chunk, so going back a few bytes costs no second read. */
export class ChunkedFile {
  readonly size: number;
  readonly #file: Blob;
  #chunk = new Uint8Array(0);
  #chunkStart = 0;

  constructor(file: Blob) {
    this.#file = file;
    this.size = file.size;
  }

  /** The bytes from `offset` on: `minLength` or more, unless the file ends first. */
  async from(offset: number, minLength = 1): Promise<Uint8Array> {
    if (offset < this.#chunkStart || Math.min(offset + minLength, this.size) > this.#chunkStart + this.#chunk.length) {
      this.#chunk = new Uint8Array(await this.#file.slice(offset, offset + CHUNK_SIZE).arrayBuffer());
      this.#chunkStart = offset;
    }
    return this.#chunk.subarray(offset - this.#chunkStart);
  }

  /** The little-endian number of 32 bits at `offset`, if the file has all of it. */
  async uint32At(offset: number): Promise<number | undefined> {
    const bytes = await this.from(offset, 4);
    return bytes.length < 4 ? undefined : new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  }

  /** The offset of the first byte from `offset` on that is not zero, or else the size. It awaits `onChunk` as it goes. */
  async skipZeros(offset: number, onChunk: (offset: number) => Promise<void>): Promise<number> {
    for (let bytes; (bytes = await this.from(offset)).length > 0; offset += bytes.length) {
      const index = bytes.findIndex((byte) => byte !== 0);
      if (index >= 0) return offset + index;
      await onChunk(offset);
    }
    return offset;
  }

  /** Where the zeros start that the file ends with. It awaits `onChunk` as it goes. */
  async startOfLastZeros(onChunk: () => Promise<void>): Promise<number> {
    for (let end = this.size; end > 0; end -= CHUNK_SIZE) {
      const start = Math.max(end - CHUNK_SIZE, 0);
      const bytes = await this.from(start, end - start);
      for (let i = end - start; i > 0; i--) if (bytes[i - 1] !== 0) return start + i;
      await onChunk();
    }
    return 0;
  }
}
