import java.io.*;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;

/** The twin of the player in ../subjects/writers.ts. */
final class WritersPlayer extends Player {
  private final StringBuilder log = new StringBuilder();
  private boolean failsNext;

  private void note(String call) throws IOException {
    boolean fails = failsNext;
    failsNext = false;
    if (fails) throw new IOException("full");
    log.append(call);
  }

  private final OutputStream stream =
      new OutputStream() {
        @Override public void write(int b) throws IOException { note("(" + (b & 0xff) + ")"); }
        @Override public void write(byte[] b, int off, int len) throws IOException {
          Objects.checkFromIndexSize(off, len, b.length);
          note("[" + HexFormat.of().formatHex(b, off, off + len) + "]");
        }
        @Override public void flush() throws IOException { note("flush"); }
        @Override public void close() throws IOException { note("close"); }
      };

  private final Writer writer =
      new Writer() {
        @Override public void write(char[] cbuf, int off, int len) throws IOException {
          Objects.checkFromIndexSize(off, len, cbuf.length);
          note(Arrays.toString(new String(cbuf, off, len).chars().toArray()));
        }
        @Override public void flush() throws IOException { note("flush"); }
        @Override public void close() throws IOException { note("close"); }
      };

  @Override
  Object play(String name, Object[] args) throws Exception {
    switch (name) {
      case "new" -> target = make((String) args[0], args[1]);
      case "log" -> {
        String calls = log.toString();
        log.setLength(0);
        return calls;
      }
      case "failNext" -> failsNext = true;
      case "writeArray" -> {
        char[] cbuf = textOf(args[0]).toCharArray();
        if (args.length == 1) ((Writer) target).write(cbuf);
        else ((Writer) target).write(cbuf, (int) args[1], (int) args[2]);
      }
      case "writeString" -> {
        args[0] = textOf(args[0]);
        return super.play("write", args);
      }
      case "append" -> {
        var out = (Writer) target;
        if (args[0] instanceof Integer unit) return out.append((char) (int) unit) == out;
        String text = textOf(args[0]);
        return (args.length == 1 ? out.append(text) : out.append(text, (int) args[1], (int) args[2])) == out;
      }
      case "writeLongUTF" -> ((DataOutput) target).writeUTF(textOf(args[0]).repeat((int) args[1]));
      case "writeFloat" -> ((DataOutput) target).writeFloat((float) quotient(args));
      case "writeDouble" -> ((DataOutput) target).writeDouble(quotient(args));
      case "writeUTF", "writeBytes", "writeChars" -> super.play(name, new Object[] {textOf(args[0])});
      default -> {
        return super.play(name, args);
      }
    }
    return VOID;
  }

  private Object make(String name, Object argument) throws IOException {
    return switch (name) {
      case "BufferedOutputStream" -> new BufferedOutputStream(stream, (int) argument);
      case "DataOutputStream" -> new DataOutputStream(stream);
      case "OutputStreamWriter" -> new OutputStreamWriter(stream, (String) argument);
      case "BufferedWriter" -> new BufferedWriter(writer, (int) argument);
      case "Writer" -> writer;
      default -> Writer.nullWriter();
    };
  }

  private static String textOf(Object units) {
    return units == null ? null : ByteBuffer.wrap((byte[]) units).asCharBuffer().toString();
  }

  private static double quotient(Object[] args) {
    return (double) (int) args[0] / (int) args[1];
  }
}
