import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;

/** Usage: JdkWrites WRITE_SIZE FILE... Prints the best seconds in which a GZIPOutputStream takes each file. */
public class JdkWrites {
  private static final long MEASURE_NANOS = 300_000_000L;

  public static void main(String[] args) throws IOException {
    int writeSize = Integer.parseInt(args[0]);
    for (int i = 1; i < args.length; i++) {
      byte[] data = Files.readAllBytes(Path.of(args[i]));
      long deadline = System.nanoTime() + MEASURE_NANOS;
      long best = Long.MAX_VALUE;
      do {
        long start = System.nanoTime();
        try (var out = new GZIPOutputStream(OutputStream.nullOutputStream())) {
          for (int off = 0; off < data.length; off += writeSize) out.write(data, off, Math.min(writeSize, data.length - off));
        }
        best = Math.min(best, System.nanoTime() - start);
      } while (System.nanoTime() < deadline);
      System.out.println(best / 1e9);
    }
  }
}
