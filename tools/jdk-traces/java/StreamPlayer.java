import java.io.IOException;
import java.io.InputStream;

/** Plays a stream that reads the trace's input from a ScriptedSource. The twin of ../stream-player.ts. */
abstract class StreamPlayer extends Player {
  private ScriptedSource source;

  /** Makes the stream, from the arguments of `new`. */
  abstract InputStream open(InputStream source, Object[] args) throws IOException;

  @Override
  Object play(String name, Object[] args) throws Exception {
    return switch (name) {
      case "source" -> {
        source = new ScriptedSource(data, (int) args[0], (boolean) args[1], (int) args[2]);
        yield VOID;
      }
      case "new" -> {
        target = open(source, args);
        yield VOID;
      }
      case "sourcePosition" -> source.position;
      case "sourceCloseCount" -> source.closeCount;
      default -> super.play(name, args);
    };
  }
}
