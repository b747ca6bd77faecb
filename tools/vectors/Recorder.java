import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/**
 * Decodes vectors with java.util.zip, one for each line of standard input. Fields are separated by tabs, and bytes are
 * in Base64.
 *
 * <pre>
 * in:  format, data, dictionary (empty for none)
 * out: output, "end" or "dictionary" or the exception's class, the exception's message
 * </pre>
 */
public class Recorder {
    public static void main(String[] arguments) {
        for (String line; (line = IO.readln()) != null; ) {
            String[] fields = line.split("\t", -1);
            var output = new ByteArrayOutputStream();
            String outcome;
            try {
                var source = new ByteArrayInputStream(Base64.getDecoder().decode(fields[1]));
                outcome = decode(fields[0], source, Base64.getDecoder().decode(fields[2]), output) + "\t";
            } catch (IOException | IllegalArgumentException e) {
                outcome = e.getClass().getSimpleName() + "\t" + (e.getMessage() == null ? "" : e.getMessage());
            }
            IO.println(Base64.getEncoder().encodeToString(output.toByteArray()) + "\t" + outcome);
        }
    }

    static String decode(String format, InputStream source, byte[] dictionary, ByteArrayOutputStream output)
            throws IOException {
        if (format.equals("gzip")) {
            try (var stream = new GZIPInputStream(source) { final Inflater inflater = inf; }) {
                drain(stream, stream.inflater, output);
                return "end";
            }
        }
        boolean raw = format.equals("raw");
        try (var inflater = new Inflater(raw); var stream = new InflaterInputStream(source, inflater)) {
            if (raw && dictionary.length > 0) inflater.setDictionary(dictionary);
            drain(stream, inflater, output);
            if (!inflater.needsDictionary()) return "end";
            if (dictionary.length == 0) return "dictionary";
            inflater.setDictionary(dictionary);
            drain(stream, inflater, output);
            return "end";
        }
    }

    /**
     * Collects all that is decoded before the end or an exception. A read that throws does not return what it decoded,
     * so this reads single bytes, and asks the inflater whether the last read had made one.
     */
    static void drain(InputStream stream, Inflater inflater, ByteArrayOutputStream output) throws IOException {
        byte[] one = new byte[1];
        while (true) {
            long before = inflater.getBytesWritten();
            try {
                if (stream.read(one, 0, 1) < 0) return;
            } catch (IOException e) {
                if (inflater.getBytesWritten() == before + 1) output.write(one[0]);
                throw e;
            }
            output.write(one[0]);
        }
    }
}
