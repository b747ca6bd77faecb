/** Plays a class whose output goes to a ScriptedSink. The twin of the player in ../sink-player.ts. */
abstract class SinkPlayer extends Player {
  ScriptedSink sink = new ScriptedSink();
  /** The deflater or checksum that the target was given. */
  Object part;

  /** Makes the target, from the arguments of `new`. */
  abstract Object open(Object[] args) throws Exception;

  @Override
  Object play(String name, Object[] args) throws Exception {
    if (name.startsWith("part.")) return invoke(part, name.substring("part.".length()), args);
    switch (name) {
      case "new" -> target = open(args);
      case "fail" -> sink.failing = (String) args[0];
      case "withData" -> invoke(target, (String) args[0], new Object[] {data, args[1], args[2]});
      case "events" -> {
        return sink.events;
      }
      case "content" -> {
        return sink.content((String) args[0], (byte[]) args[1]);
      }
      case "written" -> {
        return sink.bytes.toByteArray();
      }
      default -> {
        return super.play(name, args);
      }
    }
    return VOID;
  }
}
