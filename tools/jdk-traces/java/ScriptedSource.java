import java.io.IOException;
import java.io.InputStream;

/** An awkward source. The twin of ../scripted-source.ts, which explains it. */
final class ScriptedSource extends InputStream {
  int position;
  int closeCount;

  private final byte[] data;
  private final int period;
  private final boolean stalls;
  private int failAt;
  private int stalledAt = -1;

  ScriptedSource(byte[] data, int period, boolean stalls, int failAt) {
    this.data = data;
    this.period = period;
    this.stalls = stalls;
    this.failAt = failAt;
  }

  @Override
  public int read() throws IOException {
    failIfDue();
    return position < data.length ? data[position++] & 0xff : -1;
  }

  @Override
  public int read(byte[] b, int off, int len) throws IOException {
    failIfDue();
    if (position == data.length) return -1;
    if (stalls && position % period == 0 && stalledAt != position) {
      stalledAt = position;
      return 0;
    }
    int stop = failAt > position ? Math.min(failAt, data.length) : data.length;
    int count = Math.min(len, Math.min(period - position % period, stop - position));
    System.arraycopy(data, position, b, off, count);
    position += count;
    return count;
  }

  @Override
  public void close() {
    closeCount++;
  }

  private void failIfDue() throws IOException {
    if (position != failAt) return;
    failAt = -1;
    throw new IOException("source failed");
  }
}
