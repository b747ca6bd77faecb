// WebSocket messages with the extension permessage-deflate (RFC 7692), ported line by line from the Java idiom.
//
//   npx tsx examples/permessage-deflate.ts send < lines.txt > frames      each line becomes a text message
//   npx tsx examples/permessage-deflate.ts receive < frames               each message becomes a line
//
// The frames are a server's: whole and unmasked. Both sides keep their history from one message to the next.
import {
  BufferedOutputStream,
  BufferedReader,
  BufferedWriter,
  ByteArrayOutputStream,
  ByteBuffer,
  DataInputStream,
  DataOutputStream,
  Deflater,
  Inflater,
  InputStreamReader,
  IOException,
  OutputStreamWriter,
} from 'jinflate';
import { FileInputStream, FileOutputStream } from 'jinflate/node';

/** FIN, RSV1 (compressed) and the opcode for text (RFC 6455 §5.2). */
const COMPRESSED_TEXT = 0xc1;
const LENGTH_IN_16_BITS = 126;
const LENGTH_IN_64_BITS = 127;
const MAX_MESSAGE_LENGTH = 16 * 1024 * 1024;

/** Every sync flush ends with these bytes, so they are not sent (RFC 7692 §7.2.1). */
const FLUSH_END = Uint8Array.of(0x00, 0x00, 0xff, 0xff);

class PerMessageDeflate {
  private readonly deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
  private readonly inflater = new Inflater(true);
  private readonly chunk = ByteBuffer.allocate(8192);

  compress(message: ByteBuffer): ByteBuffer {
    const out = new ByteArrayOutputStream();
    this.deflater.setInput(message);
    do {
      this.deflater.deflate(this.chunk.clear(), Deflater.SYNC_FLUSH);
      out.write(this.chunk.array(), 0, this.chunk.position());
    } while (!this.chunk.hasRemaining());
    // A flush with nothing new writes nothing. An empty message is the first byte of an empty stored block.
    if (out.size() === 0) return ByteBuffer.allocate(1);
    return ByteBuffer.wrap(out.toByteArray(), 0, out.size() - FLUSH_END.length);
  }

  decompress(payload: ByteBuffer): ByteArrayOutputStream {
    const out = new ByteArrayOutputStream();
    const input = ByteBuffer.allocate(payload.remaining() + FLUSH_END.length);
    this.inflater.setInput(input.put(payload).put(FLUSH_END).flip());
    while (this.inflater.inflate(this.chunk.clear()) > 0) {
      out.write(this.chunk.array(), 0, this.chunk.position());
      if (out.size() > MAX_MESSAGE_LENGTH) throw new IOException('Message too big');
    }
    // A sender may end a message with a final block, and then starts a new stream.
    if (this.inflater.finished()) this.inflater.reset();
    return out;
  }

  [Symbol.dispose](): void {
    this.deflater.end();
    this.inflater.end();
  }
}

function writeFrame(out: DataOutputStream, payload: ByteBuffer): void {
  const length = payload.remaining();
  out.writeByte(COMPRESSED_TEXT);
  if (length < LENGTH_IN_16_BITS) {
    out.writeByte(length);
  } else if (length <= 0xffff) {
    out.writeByte(LENGTH_IN_16_BITS);
    out.writeShort(length);
  } else {
    out.writeByte(LENGTH_IN_64_BITS);
    out.writeLong(length);
  }
  out.write(payload.array(), payload.arrayOffset() + payload.position(), length);
}

function readFrame(input: DataInputStream): ByteBuffer | null {
  const type = input.read();
  if (type === -1) return null;
  let length = input.readUnsignedByte();
  if (type !== COMPRESSED_TEXT || length > LENGTH_IN_64_BITS) throw new IOException('Unsupported frame');
  if (length === LENGTH_IN_16_BITS) length = input.readUnsignedShort();
  else if (length === LENGTH_IN_64_BITS) length = Number(input.readLong());
  if (length < 0 || length > MAX_MESSAGE_LENGTH) throw new IOException('Message too big');
  const payload = new Uint8Array(length);
  input.readFully(payload);
  return ByteBuffer.wrap(payload);
}

function send(): void {
  using extension = new PerMessageDeflate();
  using reader = new BufferedReader(new InputStreamReader(new FileInputStream(0), 'UTF-8'));
  using out = new DataOutputStream(new BufferedOutputStream(new FileOutputStream(1)));
  for (let line; (line = reader.readLine()) !== null;) {
    writeFrame(out, extension.compress(ByteBuffer.wrap(new TextEncoder().encode(line))));
    out.flush();
  }
}

function receive(): void {
  using extension = new PerMessageDeflate();
  using input = new DataInputStream(new FileInputStream(0));
  using writer = new BufferedWriter(new OutputStreamWriter(new FileOutputStream(1), 'UTF-8'));
  for (let payload; (payload = readFrame(input)) !== null;) {
    writer.write(extension.decompress(payload).toString('UTF-8'));
    writer.newLine();
    writer.flush();
  }
}

if (process.argv[2] === 'send') {
  send();
} else if (process.argv[2] === 'receive') {
  receive();
} else {
  console.error('Usage: permessage-deflate.ts send|receive');
  process.exitCode = 2;
}
