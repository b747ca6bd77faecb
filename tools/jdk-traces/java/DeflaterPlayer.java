import java.util.zip.Deflater;

/** The twin of the player in ../subjects/deflater.ts. */
final class DeflaterPlayer extends SinkPlayer {
  @Override
  Object open(Object[] args) {
    return new Deflater((int) args[0], (boolean) args[1]);
  }

  @Override
  Object play(String name, Object[] args) throws Exception {
    var deflater = (Deflater) target;
    if (name.equals("reset")) sink = new ScriptedSink();
    if (!name.equals("drain")) return super.play(name, args);
    byte[] buffer = new byte[(int) args[0]];
    for (int shortCounts = 0; shortCounts < 2; ) {
      int count = deflater.deflate(buffer, 0, buffer.length, (int) args[1]);
      sink.write(buffer, 0, count);
      if (count < buffer.length) shortCounts++;
    }
    return deflater.getBytesWritten() == sink.bytes.size();
  }
}
