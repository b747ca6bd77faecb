import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Enumeration;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The twin of the player in ../subjects/zip-file.ts. */
final class ZipFilePlayer extends Player {
  private final InputStream[] streams = {InputStream.nullInputStream(), InputStream.nullInputStream()};
  private Enumeration<? extends ZipEntry> entries;
  private ZipEntry entry;

  @Override
  Object play(String name, Object[] args) throws Exception {
    var zip = (ZipFile) target;
    switch (name) {
      case "new" -> open(Charset.forName((String) args[0]));
      case "getInputStream" -> streams[(int) args[0]] = zip.getInputStream(entry);
      case "nextElement" -> {
        return ZipWords.entry(entry = entries.nextElement());
      }
      case "getEntry" -> {
        return ZipWords.entry(entry = zip.getEntry((String) args[0]));
      }
      default -> {
        String[] parts = name.split("\\.");
        return parts.length == 1 ? super.play(name, args) : invoke(streams[Integer.parseInt(parts[0])], parts[1], args);
      }
    }
    return VOID;
  }

  private void open(Charset charset) throws Exception {
    var file = Files.write(Files.createTempFile("trace", ".zip"), data);
    try {
      var zip = new ZipFile(file.toFile(), charset);
      target = zip;
      entries = zip.entries();
    } finally {
      Files.delete(file);
    }
  }
}
