import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** The twin of the player in ../subjects/gzip-input-stream.ts. */
final class GZIPInputStreamPlayer extends StreamPlayer {
  @Override
  InputStream open(InputStream source, Object[] args) throws IOException {
    return new GZIPInputStream(source, (int) args[0]);
  }
}
