import java.util.zip.Inflater;
import java.util.zip.InflaterOutputStream;

/** The twin of the player in ../subjects/output-streams.ts. */
final class InflaterOutputStreamPlayer extends SinkPlayer {
  @Override
  Object open(Object[] args) {
    if (args.length == 0) return new InflaterOutputStream(sink);
    var inflater = new Inflater();
    part = inflater;
    return new InflaterOutputStream(sink, inflater, (int) args[0]);
  }
}
