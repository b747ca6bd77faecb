// Rewrites a gzip file as BGZF, the blocked gzip of bgzip and BAM files, ported line by line from the Java idiom.
//
//   npx tsx examples/bgzf-writer.ts reads.fastq.gz > reads.fastq.bgz
//
// Each block is a gzip member of at most 64 KiB whose header gives its size, so a reader can hop from one to the next.
import {
  type ByteArray,
  ByteBuffer,
  ByteOrder,
  CRC32,
  Deflater,
  GZIPInputStream,
  IOException,
  OutputStream,
} from 'jinflate';
import { FileInputStream, FileOutputStream } from 'jinflate/node';

const MAX_BLOCK_SIZE = 65536;
/** Little enough that data that does not compress still fits in a block. */
const MAX_DATA_SIZE = 65280;
const TRAILER_SIZE = 8;

/** A gzip header with one extra field, `BC`, up to the two bytes that hold the block's size less one. */
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 6, 0, 0x42, 0x43, 2, 0);

class BgzfOutputStream extends OutputStream {
  private readonly data = ByteBuffer.allocate(MAX_DATA_SIZE);
  private readonly block = ByteBuffer.allocate(MAX_BLOCK_SIZE).order(ByteOrder.LITTLE_ENDIAN);
  private readonly deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
  private readonly crc = new CRC32();

  constructor(private readonly out: OutputStream) {
    super();
  }

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    while (len > 0) {
      const count = Math.min(len, this.data.remaining());
      this.data.put(b, off, count);
      off += count;
      len -= count;
      if (!this.data.hasRemaining()) this.writeBlock();
    }
  }

  private writeBlock(): void {
    const { data, block, deflater, crc } = this;
    data.flip();
    crc.reset();
    crc.update(data.duplicate());

    block.clear().put(HEADER).putShort(0);
    deflater.reset();
    deflater.setInput(data);
    deflater.finish();
    deflater.deflate(block.limit(MAX_BLOCK_SIZE - TRAILER_SIZE));
    if (!deflater.finished()) throw new IOException('The block does not fit');

    block.limit(MAX_BLOCK_SIZE).putInt(crc.getValue()).putInt(data.limit());
    block.putShort(HEADER.length, block.position() - 1);
    this.out.write(block.array(), 0, block.position());
    data.clear();
  }

  /** Ends the file with an empty block, by which a reader knows that it is whole. */
  finish(): void {
    if (this.data.position() > 0) this.writeBlock();
    this.writeBlock();
  }

  override close(): void {
    this.deflater.end();
    this.out.close();
  }
}

function convert(path: string): void {
  using file = new FileInputStream(path);
  using input = new GZIPInputStream(file, 65536, { trailingData: 'gzip' });
  using out = new BgzfOutputStream(new FileOutputStream(1));
  input.transferTo(out);
  out.finish();
}

if (process.argv.length === 3) {
  convert(process.argv[2]);
} else {
  console.error('Usage: bgzf-writer.ts FILE.gz > FILE.bgz');
  process.exitCode = 2;
}
