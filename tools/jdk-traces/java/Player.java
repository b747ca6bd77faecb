import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Set;
import java.util.zip.CRC32;

/** Plays one trace on the JDK. The twin of ../player.ts. */
abstract class Player {
  /** The result of a call that has none. */
  static final String VOID = "";

  private static final Set<String> FILLING_METHODS = Set.of("read", "readNBytes", "inflate");

  byte[] data;
  Object target;

  final String answer(String call) {
    String[] words = call.split(" ");
    Object[] args = Arrays.stream(words).skip(1).map(Player::parseArgument).toArray();
    try {
      return printable(describe(play(words[0], args)));
    } catch (Exception e) {
      boolean hasMessage = e.getMessage() != null && !(e instanceof NullPointerException);
      return printable("!" + e.getClass().getSimpleName() + (hasMessage ? ": " + e.getMessage() : ""));
    }
  }

  Object play(String name, Object[] args) throws Exception {
    return invoke(target, name, args);
  }

  /** Calls a public method by its name. */
  static Object invoke(Object target, String name, Object[] args) throws Exception {
    // The JDK hands out instances of hidden classes, whose methods can be called only through a public superclass.
    Class<?> type = target.getClass();
    while (!Modifier.isPublic(type.getModifiers())) type = type.getSuperclass();
    for (Method method : type.getMethods()) {
      if (!method.getName().equals(name) || !accepts(method, args)) continue;
      try {
        Object result = method.invoke(target, args);
        if (FILLING_METHODS.contains(name) && args.length > 0 && args[0] instanceof byte[] array && (int) result > 0) {
          int offset = args.length > 1 ? (int) args[1] : 0;
          return Arrays.copyOfRange(array, offset, offset + (int) result);
        }
        return method.getReturnType() == void.class ? VOID : result;
      } catch (InvocationTargetException e) {
        if (e.getCause() instanceof Exception cause) throw cause;
        throw new AssertionError(e.getCause());
      }
    }
    throw new AssertionError(type + " has no such method: " + name);
  }

  private static boolean accepts(Method method, Object[] args) {
    Class<?>[] types = method.getParameterTypes();
    if (types.length != args.length) return false;
    for (int i = 0; i < args.length; i++) {
      boolean fits =
          switch (args[i]) {
            case null -> types[i] == byte[].class || types[i] == String.class;
            case Integer _ -> types[i] == int.class || types[i] == long.class;
            case Long _ -> types[i] == long.class;
            case Boolean _ -> types[i] == boolean.class;
            default -> types[i].isInstance(args[i]);
          };
      if (!fits) return false;
    }
    return true;
  }

  private static Object parseArgument(String word) {
    String rest = word.substring(1);
    return switch (word.charAt(0)) {
      case 'b' -> new byte[Integer.parseInt(rest)];
      case 'x' -> HexFormat.of().parseHex(rest);
      case '\'' -> URLDecoder.decode(rest, StandardCharsets.UTF_8);
      case 'n' -> null;
      case 't', 'f' -> Boolean.valueOf(word);
      default -> {
        long number = Long.parseLong(word);
        yield number == (int) number ? (Object) (int) number : (Object) number;
      }
    };
  }

  /** A result as it stands in a trace. */
  static String describe(Object result) {
    if (!(result instanceof byte[] bytes)) return String.valueOf(result);
    var crc = new CRC32();
    crc.update(bytes);
    return bytes.length + " " + Long.toHexString(crc.getValue());
  }

  private static String printable(String text) {
    var printable = new StringBuilder();
    text.chars().forEach(c -> printable.append(c >= ' ' && c <= '~' ? (char) c : "\\u%04x".formatted(c)));
    return printable.toString();
  }
}
