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

  async isZerosFrom(offset: number): Promise<boolean> {
    for (let bytes; (bytes = await this.from(offset)).length > 0; offset += bytes.length) {
      if (bytes.some((byte) => byte !== 0)) return false;
    }
    return true;
  }
}
