import java.io.IOException;
import java.io.InputStream;
import java.util.jar.JarInputStream;
import java.util.logging.LogManager;

/** The twin of the player in ../subjects/jar-input-stream.ts. */
final class JarInputStreamPlayer extends ZipInputStreamPlayer {
  static {
    // The JDK logs a warning for each attribute that is given twice.
    LogManager.getLogManager().reset();
  }

  @Override
  InputStream open(InputStream source, Object[] args) throws IOException {
    return new JarInputStream(source, false);
  }

  @Override
  Object play(String name, Object[] args) throws Exception {
    if (name.equals("getManifest")) return ZipWords.manifest(((JarInputStream) target).getManifest());
    return super.play(name, args);
  }
}
