import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** The twin of the player in ../subjects/output-streams.ts. */
final class DeflaterOutputStreamPlayer extends SinkPlayer {
  @Override
  Object open(Object[] args) {
    if (args.length == 1) return new DeflaterOutputStream(sink, (boolean) args[0]);
    var deflater = new Deflater();
    part = deflater;
    return new DeflaterOutputStream(sink, deflater, (int) args[0], (boolean) args[1]);
  }
}
