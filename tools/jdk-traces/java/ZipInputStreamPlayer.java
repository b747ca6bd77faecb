import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The twin of the player in ../subjects/zip-input-stream.ts. */
class ZipInputStreamPlayer extends StreamPlayer {
  private ZipEntry entry;

  @Override
  InputStream open(InputStream source, Object[] args) throws IOException {
    return new ZipInputStream(source, Charset.forName((String) args[0]));
  }

  @Override
  Object play(String name, Object[] args) throws Exception {
    return switch (name) {
      case "getNextEntry" -> ZipWords.entry(entry = ((ZipInputStream) target).getNextEntry());
      case "entry" -> ZipWords.entry(entry);
      default -> super.play(name, args);
    };
  }
}
