import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.*;

/** The twin of the player in ../subjects/buffer-overloads.ts. */
final class BufferOverloadsPlayer extends Player {
  private static final int AMPLE = 1_000_000;
  private static final int OUTPUT_START = 3;

  private ByteBuffer input = ByteBuffer.allocate(0);
  private ByteBuffer output = ByteBuffer.allocate(0);
  private int hookCalls;

  private Object make(String name) {
    return switch (name) {
      case "Adler32" -> new Adler32();
      case "CRC32C" -> new CRC32C();
      case "CRC32" ->
          new CRC32() {
            @Override public void update(byte[] b, int off, int len) {
              if (b != null) hookCalls++; // jinflate checks the type before it calls the hook.
              super.update(b, off, len);
            }
          };
      case "Inflater" ->
          new Inflater() {
            @Override public int inflate(byte[] b, int off, int len) throws DataFormatException {
              hookCalls++;
              return super.inflate(b, off, len);
            }
          };
      default ->
          new Deflater(6, true) {
            @Override public int deflate(byte[] b, int off, int len, int flush) {
              hookCalls++;
              return super.deflate(b, off, len, flush);
            }
          };
    };
  }

  @Override
  Object play(String name, Object[] args) throws Exception {
    switch (name) {
      case "new" -> target = make((String) args[0]);
      case "input" -> input = perhapsReadOnly(ByteBuffer.wrap(data, (int) args[0], (int) args[1]), args[2]);
      case "inputLimit" -> input.limit((int) args[0]);
      case "output" ->
          output = perhapsReadOnly(ByteBuffer.allocate(AMPLE).slice(1, (int) args[0]).position(OUTPUT_START), args[1]);
      case "updateBuffer" -> ((Checksum) target).update(input);
      case "setInputBuffer" -> super.play("setInput", new Object[] {input});
      default -> {
        return query(name, args);
      }
    }
    return VOID;
  }

  private Object query(String name, Object[] args) throws Exception {
    return switch (name) {
      case "inputState" -> input;
      case "outputState" -> output + " " + describe(written());
      case "outputInflated" -> inflate(written(), (byte[]) args[0]);
      case "hookCalls" -> hookCalls;
      case "setDictionaryBuffer" -> {
        var dictionary = ByteBuffer.wrap((byte[]) args[0]).position((int) args[1]);
        super.play("setDictionary", new Object[] {dictionary});
        yield dictionary;
      }
      case "inflateBuffer" -> ((Inflater) target).inflate(output);
      case "deflateBuffer" -> {
        int start = output.position();
        var deflater = (Deflater) target;
        int count = args.length > 0 ? deflater.deflate(output, (int) args[0]) : deflater.deflate(output);
        yield count == output.position() - start;
      }
      default -> super.play(name, args);
    };
  }

  private byte[] written() {
    byte[] bytes = new byte[output.position() - OUTPUT_START];
    output.get(OUTPUT_START, bytes);
    return bytes;
  }

  private static byte[] inflate(byte[] compressed, byte[] dictionary) throws DataFormatException {
    try (var inflater = new Inflater(true)) {
      inflater.setDictionary(dictionary);
      inflater.setInput(compressed);
      byte[] plain = new byte[AMPLE];
      return Arrays.copyOf(plain, inflater.inflate(plain));
    }
  }

  private static ByteBuffer perhapsReadOnly(ByteBuffer buffer, Object isReadOnly) {
    return (boolean) isReadOnly ? buffer.asReadOnlyBuffer() : buffer;
  }
}
