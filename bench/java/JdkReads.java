import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** Usage: JdkReads READ_SIZE FILE.gz... Prints each file's output size and best seconds. Size 1 means read(). */
public class JdkReads {
  private static final long WARM_UP_NANOS = 1_000_000_000L;
  private static final long MEASURE_NANOS = 500_000_000L;

  public static void main(String[] args) throws IOException {
    byte[] buffer = new byte[Integer.parseInt(args[0])];
    for (int i = 1; i < args.length; i++) {
      byte[] file = Files.readAllBytes(Path.of(args[i]));
      long deadline = System.nanoTime() + MEASURE_NANOS + (i == 1 ? WARM_UP_NANOS : 0);
      long best = Long.MAX_VALUE;
      long size;
      do {
        long start = System.nanoTime();
        size = drain(file, buffer);
        best = Math.min(best, System.nanoTime() - start);
      } while (System.nanoTime() < deadline);
      System.out.println(size + " " + best / 1e9);
    }
  }

  private static long drain(byte[] file, byte[] buffer) throws IOException {
    long size = 0;
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(file))) {
      if (buffer.length == 1) {
        while (in.read() != -1) size++;
      } else {
        for (int count; (count = in.read(buffer, 0, buffer.length)) != -1; ) size += count;
      }
    }
    return size;
  }
}
