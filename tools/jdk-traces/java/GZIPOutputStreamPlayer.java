import java.io.IOException;
import java.util.zip.GZIPOutputStream;

/** The twin of the player in ../subjects/output-streams.ts. */
final class GZIPOutputStreamPlayer extends SinkPlayer {
  @Override
  Object open(Object[] args) throws IOException {
    if (args.length == 1) return new GZIPOutputStream(sink, (boolean) args[0]);
    return new GZIPOutputStream(sink, (int) args[0], (boolean) args[1]) {
      {
        part = def;
      }
    };
  }
}
