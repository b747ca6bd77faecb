import java.util.zip.Inflater;

/** The twin of the player in ../subjects/inflater.ts. */
final class InflaterPlayer extends Player {
  private int supplied;

  @Override
  Object play(String name, Object[] args) throws Exception {
    var inflater = (Inflater) target;
    switch (name) {
      case "new" -> target = new Inflater((boolean) args[0]);
      case "supply" -> {
        int start = supplied - inflater.getRemaining();
        supplied = (int) args[0];
        inflater.setInput(data, start, supplied - start);
      }
      case "reset" -> {
        supplied = 0;
        inflater.reset();
      }
      default -> {
        return super.play(name, args);
      }
    }
    return VOID;
  }
}
