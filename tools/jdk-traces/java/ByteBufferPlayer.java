import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;

/** The twin of the player in ../subjects/byte-buffer.ts. */
final class ByteBufferPlayer extends Player {
  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private ByteBuffer other = ByteBuffer.allocate(0);

  @Override
  Object play(String name, Object[] args) throws Exception {
    Map<String, Object> named =
        Map.of("other", other, "self", buffer, "big", ByteOrder.BIG_ENDIAN, "little", ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < args.length; i++) if (args[i] instanceof String word) args[i] = named.getOrDefault(word, data);
    if (name.equals("swap")) {
      ByteBuffer first = buffer;
      buffer = other;
      other = first;
      return VOID;
    }
    if (name.equals("state")) return stateOf(buffer) + " " + stateOf(other);

    Object result = call(name, args);
    if (result == buffer) {
      String answer = "this";
      for (Object arg : args) if (arg instanceof byte[]) answer += " " + describe(arg);
      return answer;
    }
    return switch (result) {
      case ByteBuffer made -> other = made;
      case Character unit -> (int) unit;
      case Float value -> bitsOf(value);
      case Double value -> bitsOf(value);
      default -> result;
    };
  }

  /** Unlike `invoke`, this casts a number to whatever primitive type the method takes. */
  private Object call(String name, Object[] args) throws Exception {
    overloads:
    for (Method method : ByteBuffer.class.getMethods()) {
      Class<?>[] types = method.getParameterTypes();
      if (!method.getName().equals(name) || types.length != args.length) continue;
      Object[] cast = args.clone();
      for (int i = 0; i < args.length; i++) {
        if (args[i] instanceof Integer number && types[i].isPrimitive()) cast[i] = narrow(number, types[i]);
        else if (args[i] == null ? types[i].isPrimitive() : !types[i].isInstance(args[i])) continue overloads;
      }
      try {
        return method.invoke(buffer, cast);
      } catch (InvocationTargetException e) {
        throw (Exception) e.getCause();
      }
    }
    throw new AssertionError("No such method: " + name);
  }

  private static Object narrow(int number, Class<?> type) {
    if (type == byte.class) return (byte) number;
    if (type == short.class) return (short) number;
    if (type == char.class) return (char) number;
    return number;
  }

  private static String stateOf(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.capacity()];
    buffer.duplicate().clear().get(bytes);
    return buffer.position() + "-" + buffer.limit() + " " + describe(bytes);
  }

  private static String bitsOf(double value) {
    return Double.isNaN(value) ? "NaN" : String.valueOf(Double.doubleToLongBits(value));
  }
}
