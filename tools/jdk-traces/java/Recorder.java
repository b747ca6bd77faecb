import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.util.Base64;

/**
 * Reads scripts from standard input, plays them on the JDK's class that its argument names, and writes them out again
 * with the answers. ../trace.ts describes the format.
 */
public class Recorder {
  public static void main(String[] args) throws Exception {
    var newPlayer = Class.forName(args[0] + "Player").getDeclaredConstructor();
    var in = new BufferedReader(new InputStreamReader(System.in));
    try (var out = new BufferedWriter(new OutputStreamWriter(System.out))) {
      Player player = null;
      for (String line; (line = in.readLine()) != null; ) {
        if (line.startsWith("trace ")) {
          player = (Player) newPlayer.newInstance();
          player.data = Base64.getDecoder().decode(line.split(" ", -1)[2]);
          out.write(line.strip() + "\n");
        } else if (player != null) {
          String answer = player.answer(line);
          out.write(line + (answer.isEmpty() ? " ->" : " -> " + answer) + "\n");
          // A constructor that threw has left nothing to call.
          if (line.split(" ")[0].equals("new") && answer.startsWith("!")) player = null;
        }
      }
    }
  }
}
