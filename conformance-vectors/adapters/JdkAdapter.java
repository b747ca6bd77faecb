import java.io.*;
import java.util.zip.*;

/** An adapter for java.util.zip: {@code jinflate-conformance --adapter -- java JdkAdapter.java} */
public class JdkAdapter {
    // These serve every request, so that their reset() is tested too.
    static final Inflater ZLIB_INFLATER = new Inflater(), RAW_INFLATER = new Inflater(true);
    static final Deflater ZLIB_DEFLATER = new Deflater(), RAW_DEFLATER = new Deflater(6, true);

    static final ByteArrayOutputStream output = new ByteArrayOutputStream();
    static final byte[] buffer = new byte[1 << 20];
    static byte[] input, dictionary;
    static int inputStep, outputStep;

    public static void main(String[] arguments) throws IOException {
        var requests = new DataInputStream(System.in);
        var replies = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
        for (String line; (line = readLine(requests)) != null; replies.flush()) {
            String[] words = line.split(" ");
            requests.readFully(input = new byte[Integer.parseInt(words[2])]);
            requests.readFully(dictionary = new byte[Integer.parseInt(words[3])]);
            inputStep = step(words[4]);
            outputStep = step(words[5]);
            replies.write((answer(words[0], words[1]) + "\n").getBytes());
            output.writeTo(replies);
            output.reset();
        }
    }

    static String readLine(InputStream in) throws IOException {
        var line = new StringBuilder();
        for (int b; (b = in.read()) != '\n'; line.append((char) b)) if (b < 0) return null;
        return line.toString();
    }

    static int step(String word) {
        return word.equals("0") ? buffer.length : Math.min(Integer.parseInt(word), buffer.length);
    }

    static String answer(String verb, String format) {
        try {
            long used = -1;
            if (verb.equals("decode") && format.equals("gzip")) gunzip();
            else if (verb.equals("decode")) used = inflate(format.equals("deflate-raw"));
            else if (verb.equals("encode") || verb.equals("encode-flush")) encode(format, verb.equals("encode-flush"));
            else return "skip";
            return "ok " + output.size() + " " + used;
        } catch (IOException | DataFormatException | IllegalArgumentException e) { // The last is a wrong dictionary.
            output.reset();
            return "error " + e;
        }
    }

    static void gunzip() throws IOException {
        int bufferSize = Math.min(inputStep, input.length + 1);
        try (var stream = new GZIPInputStream(new ByteArrayInputStream(input), bufferSize)) {
            for (int count; (count = stream.read(buffer, 0, outputStep)) >= 0; ) output.write(buffer, 0, count);
        }
    }

    static long inflate(boolean raw) throws IOException, DataFormatException {
        Inflater inflater = raw ? RAW_INFLATER : ZLIB_INFLATER;
        inflater.reset();
        if (raw && dictionary.length > 0) inflater.setDictionary(dictionary);
        for (int given = 0; !inflater.finished(); ) {
            int count = inflater.inflate(buffer, 0, outputStep);
            output.write(buffer, 0, count);
            if (inflater.needsDictionary()) {
                inflater.setDictionary(dictionary);
            } else if (count == 0 && inflater.needsInput() && !inflater.finished()) {
                if (given == input.length) throw new EOFException("the input ends too soon");
                inflater.setInput(input, given, Math.min(inputStep, input.length - given));
                given = Math.min(given + inputStep, input.length);
            }
        }
        return inflater.getBytesRead();
    }

    static void encode(String format, boolean flush) throws IOException {
        Deflater deflater = format.equals("deflate-raw") ? RAW_DEFLATER : ZLIB_DEFLATER;
        deflater.reset();
        if (dictionary.length > 0) deflater.setDictionary(dictionary);
        try (var stream = format.equals("gzip")
                ? new GZIPOutputStream(output, outputStep, true)
                : new DeflaterOutputStream(output, deflater, outputStep, true)) {
            for (int start = 0; start < input.length; start += inputStep) {
                stream.write(input, start, Math.min(inputStep, input.length - start));
                if (flush) stream.flush();
            }
        }
    }
}
