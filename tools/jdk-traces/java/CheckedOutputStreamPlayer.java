import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;

/** The twin of the player in ../subjects/output-streams.ts. */
final class CheckedOutputStreamPlayer extends SinkPlayer {
  @Override
  Object open(Object[] args) {
    var stream = new CheckedOutputStream(sink, (boolean) args[0] ? new CRC32() : new Adler32());
    part = stream.getChecksum();
    return stream;
  }
}
