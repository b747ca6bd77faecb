import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** A destination that can be made to fail. The twin of ../scripted-sink.ts, which explains it. */
final class ScriptedSink extends OutputStream {
  final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  String events = "";
  String failing = "";

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] b, int off, int len) throws IOException {
    failIf("write");
    bytes.write(b, off, len);
  }

  @Override
  public void flush() throws IOException {
    events += "f";
    failIf("flush");
  }

  @Override
  public void close() throws IOException {
    events += "c";
    failIf("close");
  }

  private void failIf(String method) throws IOException {
    if (!failing.equals(method)) return;
    failing = "";
    throw new IOException(method + " failed");
  }

  String content(String format, byte[] dictionary) throws DataFormatException {
    byte[] all = bytes.toByteArray();
    int start = format.equals("gzip") ? 10 : format.equals("raw") ? 0 : dictionary.length > 0 ? 6 : 2;
    try (var inflater = new Inflater(true)) {
      inflater.setDictionary(dictionary);
      inflater.setInput(all, start, all.length - start);
      byte[] plain = new byte[1 << 22];
      int length = inflater.inflate(plain);
      var hex = HexFormat.of();
      String trailer = hex.formatHex(all, all.length - inflater.getRemaining(), all.length);
      return "[" + hex.formatHex(all, 0, start) + "] " + Player.describe(Arrays.copyOf(plain, length)) + " [" + trailer + "]";
    }
  }
}
