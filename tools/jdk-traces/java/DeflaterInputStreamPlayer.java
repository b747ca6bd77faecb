import java.io.InputStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterInputStream;

/** The twin of the player in ../subjects/deflater-input-stream.ts. */
final class DeflaterInputStreamPlayer extends StreamPlayer {
  private final ScriptedSink sink = new ScriptedSink();
  private Deflater deflater;

  @Override
  InputStream open(InputStream source, Object[] args) {
    if (args.length == 0) return new DeflaterInputStream(source);
    deflater = new Deflater();
    return new DeflaterInputStream(source, deflater, (int) args[0]);
  }

  @Override
  Object play(String name, Object[] args) throws Exception {
    var stream = (InputStream) target;
    switch (name) {
      case "deflaterRead" -> {
        return deflater.getBytesRead();
      }
      case "take" -> {
        byte[] bytes = stream.readNBytes((int) args[0]);
        sink.write(bytes);
        return bytes.length;
      }
      case "takeRest" -> {
        stream.transferTo(sink);
        return sink.content("zlib", new byte[0]);
      }
      case "skipRest" -> {
        return stream.skip(Long.MAX_VALUE) > 0;
      }
      default -> {
        return super.play(name, args);
      }
    }
  }
}
