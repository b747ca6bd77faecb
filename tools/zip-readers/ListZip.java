import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;

/** Reads each archive that is named, with both of the JDK's readers. index.ts describes the output. */
public class ListZip {
  /** One for all entries, of which there may be very many. */
  private static final byte[] BUFFER = new byte[1 << 16];

  public static void main(String[] paths) {
    var listing = new StringBuilder();
    for (String path : paths) {
      try (var zip = new ZipFile(path)) {
        for (ZipEntry entry : Collections.list(zip.entries())) listing.append(line(entry, zip.getInputStream(entry)));
      } catch (IOException e) {
        listing.append("refused\n");
      }
      listing.append(".\n");
      try (var zip = new ZipInputStream(new BufferedInputStream(new FileInputStream(path)))) {
        for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) listing.append(line(entry, zip));
      } catch (IOException e) {
        listing.append("refused\n");
      }
      listing.append(".\n");
    }
    System.out.print(listing);
  }

  private static String line(ZipEntry entry, InputStream data) throws IOException {
    var crc = new CRC32();
    long size = 0;
    for (int count; (count = data.read(BUFFER)) != -1; size += count) crc.update(BUFFER, 0, count);
    String name = HexFormat.of().formatHex(entry.getName().getBytes("UTF-8"));
    return name + " " + size + " " + crc.getValue() + "\n";
  }
}
