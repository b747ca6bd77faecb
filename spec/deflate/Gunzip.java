import java.io.ByteArrayInputStream;
import java.util.zip.GZIPInputStream;

/** Decodes standard input with the JDK. */
public class Gunzip {
  public static void main(String[] args) throws Exception {
    new GZIPInputStream(new ByteArrayInputStream(System.in.readAllBytes())).transferTo(System.out);
    System.out.flush();
  }
}
