import java.io.*;
import java.nio.charset.*;
import java.nio.ByteBuffer;
import java.util.*;
import java.util.zip.*;

/**
 * Makes up calls on java.io's classes, and prints what they do for ../java-io/replay.ts to replay.
 * Its arguments are the number of traces of each class, and a seed.
 *
 * A line is "subject size chunk data|call=result|...". The source gives at most `chunk` bytes a read, and has nothing
 * available if that is odd. A result on a byte stream ends with "@" and how far the source has been read.
 * Or it is "charset name data text wellFormed". Bytes and UTF-16 code units are in hex.
 */
@SuppressWarnings("deprecation")
public class JavaIoRecorder {
  static final HexFormat HEX = HexFormat.of();
  static final Random RANDOM = new Random();

  static final String STREAM = "read read range range skip available markSupported mark reset readNBytes skipNBytes ";
  static final String READER = "read read range range skip ready markSupported mark reset ";
  static final String DATA = "readBoolean readByte readUnsignedByte readShort readUnsignedShort readChar readInt "
      + "readLong readFloat readDouble readLine readLine readUTF readFully skipBytes ";
  static final int[] BINARY = {0, 0, 0, 1, 3, 10, 13, 13, 0x41, 0x7f, 0x80, 0xc3, 0xe2, 0xff};
  static final int[] TEXT = {10, 13, 0x41, 0x42, 0x43, 0x44};
  static final int[] UTF8_EDGES = {
    0x41, 0x80, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0, 0xf4, 0xf5
  };

  static class Source extends ByteArrayInputStream {
    final int chunk;

    Source(byte[] data, int chunk) {
      super(data);
      this.chunk = chunk;
    }

    @Override public int read(byte[] b, int off, int len) {
      Objects.checkFromIndexSize(off, len, b.length);
      return super.read(b, off, Math.min(len, chunk));
    }

    @Override public int available() {
      return chunk % 2 == 1 ? 0 : super.available();
    }

    int position() {
      return pos;
    }
  }

  public static void main(String[] args) throws Exception {
    int count = Integer.parseInt(args[0]);
    RANDOM.setSeed(Long.parseLong(args[1]));
    for (int i = 0; i < count; i++) {
      trace("BufferedInputStream", STREAM, BINARY);
      trace("PushbackInputStream", STREAM + "unreadByte unread unread ", BINARY);
      trace("SequenceInputStream", STREAM, BINARY);
      trace("CheckedInputStream", STREAM + "checksum ", BINARY);
      trace("DataInputStream", "read range " + DATA, BINARY);
      trace("InputStreamReader", READER, TEXT);
      trace("BufferedReader", READER + "readLine readLine readLine ", TEXT);
      trace("Reader.of", READER, TEXT);
      for (int j = 0; j < 8; j++) decode("UTF-8", bytes(UTF8_EDGES, 1 + RANDOM.nextInt(8)));
      for (int j = 0; j < 2; j++) decodeModified(bytes(UTF8_EDGES, RANDOM.nextInt(4)));
    }
    byte[] all = new byte[256];
    for (int i = 0; i < all.length; i++) all[i] = (byte) i;
    for (String name : List.of("UTF-8", "ISO-8859-1", "US-ASCII", "cp437")) {
      decode(name, all);
      for (String alias : new TreeSet<>(Charset.forName(name).aliases())) decode(alias, HEX.parseHex("41c3a9"));
    }
    for (String hex : List.of("efbbbf41", "eda080", "eda0bdedb880", "f09f9880", "efbfbd")) decode("UTF-8", HEX.parseHex(hex));
    for (String name : List.of("UTF-16", "UTF-16BE", "UTF-16LE", "UTF_16LE")) {
      for (String hex : List.of("feff00410042", "fffe41004200", "00410042", "004100")) decode(name, HEX.parseHex(hex));
    }
    decode("windows-1252", HEX.parseHex("8093e9"));
    decode("ISO8859_2", HEX.parseHex("a1b1"));
    decode("Shift_JIS", HEX.parseHex("93fa967b41"));
  }

  static byte[] bytes(int[] alphabet, int length) {
    byte[] data = new byte[length];
    for (int i = 0; i < length; i++) data[i] = (byte) alphabet[RANDOM.nextInt(alphabet.length)];
    return data;
  }

  /** Text as the hex of its UTF-16 code units. */
  static String units(String text) {
    if (text == null) return "null";
    StringBuilder hex = new StringBuilder("x");
    text.chars().forEach(unit -> hex.append(HEX.toHexDigits((char) unit)));
    return hex.toString();
  }

  static void decode(String name, byte[] data) throws IOException {
    boolean wellFormed = true;
    try {
      Charset.forName(name).newDecoder().decode(ByteBuffer.wrap(data));
    } catch (CharacterCodingException e) {
      wellFormed = false;
    }
    String text = new InputStreamReader(new ByteArrayInputStream(data), name).readAllAsString();
    System.out.println("charset " + name + " " + HEX.formatHex(data) + " " + units(text) + " " + wellFormed);
  }

  static void decodeModified(byte[] body) {
    byte[] data = ByteBuffer.allocate(2 + body.length).putShort((short) body.length).put(body).array();
    Source source = new Source(data, 64);
    String result = attempt(new DataInputStream(source), "readUTF", 0, 0);
    System.out.println("DataInputStream 1 64 " + HEX.formatHex(data) + "|readUTF 0 0=" + result + "@" + source.position());
  }

  static void trace(String name, String methods, int[] alphabet) {
    int size = 1 + RANDOM.nextInt(8);
    // A BufferedReader here takes what the source has, where Java's waits for more: that shows in no other way than
    // in how far past its limit a mark lasts, so its source never claims to have more.
    int chunk = name.equals("BufferedReader") ? 1 + 2 * RANDOM.nextInt(8) : 1 + RANDOM.nextInt(12);
    byte[] data = bytes(alphabet, 1 + RANDOM.nextInt(60));
    Source source = new Source(data, chunk);
    Closeable subject = switch (name) {
      case "BufferedInputStream" -> new BufferedInputStream(source, size);
      case "PushbackInputStream" -> new PushbackInputStream(source, size);
      case "SequenceInputStream" -> new SequenceInputStream(new Source(new byte[size - 1], chunk), source);
      case "CheckedInputStream" -> new CheckedInputStream(source, new CRC32());
      case "DataInputStream" -> new DataInputStream(source);
      case "InputStreamReader" -> new InputStreamReader(source);
      case "BufferedReader" -> new BufferedReader(new InputStreamReader(source), size);
      default -> Reader.of(new String(data, StandardCharsets.US_ASCII));
    };
    StringBuilder line = new StringBuilder(name + " " + size + " " + chunk + " " + HEX.formatHex(data));
    String[] choices = methods.split(" ");
    for (int i = 0; i < 24; i++) {
      String method = choices[RANDOM.nextInt(choices.length)];
      if (i >= 16 && RANDOM.nextInt(6) == 0) method = RANDOM.nextBoolean() ? "close" : "readAll";
      // Java's InputStreamReader can give one more character after close(), which is an accident.
      if (method.equals("read") && subject instanceof InputStreamReader && line.indexOf("|close") >= 0) continue;
      int n = RANDOM.nextInt(12) - 1;
      int off = RANDOM.nextInt(4);
      if (method.equals("unread")) n = Math.abs(n) % 5;
      line.append("|" + method + " " + n + " " + off + "=" + attempt(subject, method, n, off));
      if (subject instanceof InputStream) line.append("@" + source.position());
    }
    System.out.println(line);
  }

  static String attempt(Closeable subject, String method, int n, int off) {
    try {
      if (method.equals("close")) {
        subject.close();
        return "";
      }
      return String.valueOf(subject instanceof Reader r ? call(r, method, n, off) : call((InputStream) subject, method, n, off));
    } catch (Exception e) {
      return "!" + e.getClass().getSimpleName() + ":" + Objects.toString(e.getMessage(), "");
    }
  }

  static Object call(Reader in, String method, int n, int off) throws IOException {
    char[] b = new char[12];
    switch (method) {
      case "read": return in.read();
      case "range": return in.read(b, off, n) + units(new String(b).replace("\0", ""));
      case "skip": return in.skip(n);
      case "ready": return in.ready();
      case "markSupported": return in.markSupported();
      case "readLine": return units(((BufferedReader) in).readLine());
      case "readAll": return units(String.join(",", in.readAllLines()));
      case "mark": in.mark(n); return "";
      default: in.reset(); return "";
    }
  }

  static Object call(InputStream in, String method, int n, int off) throws IOException {
    byte[] b = new byte[12];
    switch (method) {
      case "read": return in.read();
      case "range": return in.read(b, off, n) + "x" + HEX.formatHex(b);
      case "skip": return in.skip(n);
      case "available": return in.available();
      case "markSupported": return in.markSupported();
      case "readNBytes": return HEX.formatHex(in.readNBytes(n));
      case "readAll": return HEX.formatHex(in.readAllBytes());
      case "checksum": return ((CheckedInputStream) in).getChecksum().getValue();
      case "mark": in.mark(n); return "";
      case "reset": in.reset(); return "";
      case "skipNBytes": in.skipNBytes(n); return "";
      case "unreadByte": ((PushbackInputStream) in).unread(250 + n); return "";
      case "unread": ((PushbackInputStream) in).unread(HEX.parseHex("a0a1a2a3a4a5a6a7"), off, n); return "";
      default: return call((DataInputStream) in, method, b, n, off);
    }
  }

  static Object call(DataInputStream in, String method, byte[] b, int n, int off) throws IOException {
    switch (method) {
      case "readBoolean": return in.readBoolean();
      case "readByte": return in.readByte();
      case "readUnsignedByte": return in.readUnsignedByte();
      case "readShort": return in.readShort();
      case "readUnsignedShort": return in.readUnsignedShort();
      case "readChar": return (int) in.readChar();
      case "readInt": return in.readInt();
      case "readLong": return in.readLong();
      case "readFloat": return bits(in.readFloat());
      case "readDouble": return bits(in.readDouble());
      case "readLine": return units(in.readLine());
      case "readUTF": return units(in.readUTF());
      case "skipBytes": return in.skipBytes(n);
      default: in.readFully(b, off, n); return HEX.formatHex(b);
    }
  }

  static String bits(double value) {
    return Double.isNaN(value) ? "NaN" : HEX.toHexDigits(Double.doubleToLongBits(value));
  }
}
