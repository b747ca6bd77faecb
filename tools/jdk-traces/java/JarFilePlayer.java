import java.nio.file.Files;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The twin of the player in ../subjects/jar-file.ts. */
final class JarFilePlayer extends Player {
  private JarEntry entry;

  @Override
  Object play(String name, Object[] args) throws Exception {
    var jar = (JarFile) target;
    return switch (name) {
      case "new" -> open((int) args[0]);
      case "getManifest" -> ZipWords.manifest(jar.getManifest());
      case "getVersion" -> jar.getVersion().feature();
      case "getJarEntry" -> names(entry = jar.getJarEntry((String) args[0]));
      case "describe" -> ZipWords.entry(entry);
      case "copy" -> names(new JarEntry(entry)) + " " + names((JarEntry) entry.clone());
      case "read" -> jar.getInputStream(entry).readAllBytes();
      case "stream" -> names(jar.stream());
      case "versionedStream" -> names(jar.versionedStream());
      default -> super.play(name, args);
    };
  }

  private Object open(int version) throws Exception {
    var file = Files.write(Files.createTempFile("trace", ".jar"), data);
    try {
      target = new JarFile(file.toFile(), false, JarFile.OPEN_READ, Runtime.Version.parse("" + version));
      return VOID;
    } finally {
      Files.delete(file);
    }
  }

  private static String names(JarEntry entry) {
    return entry == null ? "null" : entry + "=" + entry.getRealName();
  }

  private static String names(Stream<JarEntry> entries) {
    return entries.map(JarFilePlayer::names).collect(Collectors.joining(","));
  }
}
