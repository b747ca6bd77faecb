import java.io.IOException;
import java.util.zip.GZIPInputStream;

/** The JDK as a command for jinflate-conformance. */
public class JdkGunzip {
    public static void main(String[] arguments) {
        try (var stream = new GZIPInputStream(System.in)) {
            stream.transferTo(System.out);
            System.out.flush();
        } catch (IOException e) {
            System.err.println(e);
            System.exit(1);
        }
    }
}
