import java.io.InputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** The twin of the player in ../subjects/inflater-input-stream.ts. */
final class InflaterInputStreamPlayer extends StreamPlayer {
  private static final String INFLATER_PREFIX = "inf.";

  private Inflater inflater;

  @Override
  InputStream open(InputStream source, Object[] args) {
    if (args.length == 0) return new InflaterInputStream(source);
    inflater = new Inflater((boolean) args[0]);
    return new InflaterInputStream(source, inflater, (int) args[1]);
  }

  @Override
  Object play(String name, Object[] args) throws Exception {
    if (!name.startsWith(INFLATER_PREFIX)) return super.play(name, args);
    return invoke(inflater, name.substring(INFLATER_PREFIX.length()), args);
  }
}
