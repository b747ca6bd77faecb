import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.attribute.FileTime;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.TimeZone;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The twin of the player in ../subjects/zip-output-stream.ts. */
class ZipOutputStreamPlayer extends Player {
  static {
    TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
  }

  private final ByteArrayOutputStream archive = new ByteArrayOutputStream();
  private String events = "";
  private int limit = -1;
  private ZipEntry entry;

  private final OutputStream out =
      new OutputStream() {
        @Override
        public void write(int b) throws IOException {
          if (archive.size() == limit) {
            limit = -1;
            throw new IOException("write failed");
          }
          archive.write(b);
        }

        @Override
        public void flush() {
          events += "f";
        }

        @Override
        public void close() {
          events += "c";
        }
      };

  @Override
  Object play(String name, Object[] args) throws Exception {
    if (name.startsWith("entry.")) return playOnEntry(name.substring("entry.".length()), args);
    switch (name) {
      case "new" -> target = args.length == 0 ? new JarOutputStream(out) : new ZipOutputStream(out, Charset.forName((String) args[0]));
      case "newEntry" -> entry = new ZipEntry(((String) args[0]).repeat((int) args[1]));
      case "failAfter" -> limit = archive.size() + (int) args[0];
      case "putNextEntry" -> ((ZipOutputStream) target).putNextEntry(entry);
      case "setComment" -> ((ZipOutputStream) target).setComment(args[0] == null ? null : ((String) args[0]).repeat((int) args[1]));
      case "writeData" -> ((ZipOutputStream) target).write(Arrays.copyOfRange(data, (int) args[0], (int) args[1]));
      case "archive" -> {
        return describe(archive.toByteArray()) + " " + events + ".";
      }
      case "entry" -> {
        var words = new StringJoiner(" ");
        Object[] fields = {entry.getMethod(), entry.getSize(), entry.getCompressedSize(), entry.getCrc(), entry.getExtra()};
        for (Object field : fields) words.add(describe(field));
        return words.toString();
      }
      default -> {
        return super.play(name, args);
      }
    }
    return VOID;
  }

  private Object playOnEntry(String name, Object[] args) throws Exception {
    switch (name) {
      case "setLastModifiedTime" -> entry.setLastModifiedTime(timeOf(args));
      case "setLastAccessTime" -> entry.setLastAccessTime(timeOf(args));
      case "setCreationTime" -> entry.setCreationTime(timeOf(args));
      case "setTimeLocal" -> entry.setTimeLocal(LocalDateTime.parse((String) args[0]));
      default -> invoke(entry, name, args);
    }
    return VOID;
  }

  private static FileTime timeOf(Object[] args) {
    return FileTime.fromMillis(((Number) args[0]).longValue());
  }
}
