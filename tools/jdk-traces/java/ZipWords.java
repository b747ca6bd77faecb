import java.io.IOException;
import java.nio.file.attribute.FileTime;
import java.util.StringJoiner;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;

/** Words entries and manifests for a trace. The twin of ../zip-words.ts. */
final class ZipWords {
  static {
    TimeZone.setDefault(TimeZone.getTimeZone("UTC"));
  }

  static String entry(ZipEntry e) throws IOException {
    if (e == null) return "null";
    Object[] fields = {
      e.getName(), e.getMethod(), e.getSize(), e.getCompressedSize(), e.getCrc(), e.getComment(), e.getExtra(),
      e.getExtra() == null ? e.getTime() : millis(e.getLastAccessTime()) + "/" + millis(e.getCreationTime())
    };
    var words = new StringJoiner(" ");
    for (Object field : fields) words.add(Player.describe(field));
    if (e instanceof JarEntry jar) words.add(attributes(jar.getAttributes()));
    return words.toString();
  }

  static String manifest(Manifest manifest) {
    if (manifest == null) return "null";
    var words = new StringBuilder(manifest.hashCode() + " " + attributes(manifest.getMainAttributes()));
    new TreeMap<>(manifest.getEntries()).forEach((name, section) -> words.append(" " + name + attributes(section)));
    return words.toString();
  }

  private static String attributes(Attributes attributes) {
    if (attributes == null) return "null";
    var words = new StringJoiner(",", "{", "}");
    attributes.forEach((name, value) -> words.add(name + "=" + value.hashCode()));
    return words.toString();
  }

  private static Long millis(FileTime time) {
    return time == null ? null : time.toMillis();
  }
}
