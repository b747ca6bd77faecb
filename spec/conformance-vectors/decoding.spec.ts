// Every synchronous API against every vector. A test lists the vectors that fail it, each with its reason.
import {
  ByteArrayInputStream,
  decompress,
  Decompressor,
  GZIPInputStream,
  gunzip,
  inflate,
  Inflater,
  InflaterInputStream,
  inflateRaw,
} from 'jinflate';
import { judge } from '../../src/conformance/judge.js';
import {
  type Expected,
  FORMAT_OPTION,
  TRAILING_DATA_MODES,
  type Vector,
  vectors,
  vectorSet,
  vectorsOf,
} from '../../tools/shared/vectors.js';

const TAIL_MODES = ['undefined', 'preserve', 'poison'];
const gzipVectors = vectorsOf('gzip');
const deflateVectors = vectors.filter(({ format }) => format !== 'gzip');

/** Larger than any output, so that one call can make all of it. */
const WHOLE = 1 << 19;
const buffer = Buffer.alloc(WHOLE);
const collected = Buffer.alloc(WHOLE);

/** How input and output are cut. The odd sizes make a decoder enter and leave its fast loop all the time. */
const CUTS = {
  whole: { input: WHOLE, output: WHOLE, tails: TAIL_MODES },
  'in small pieces': { input: 37, output: 301, tails: TAIL_MODES },
  // A call that fills its output leaves no tail.
  'a byte at a time': { input: 1, output: 1, tails: ['undefined'] },
  'into an exact fit': { input: WHOLE, output: 'exact', tails: ['undefined'] },
};
const CUTS_AND_TAILS = Object.entries(CUTS).flatMap(([name, cut]) =>
  cut.tails.map((tail) => [name, tail, cut] as const),
);

function failuresOf(list: Vector[], check: (vector: Vector) => string | undefined) {
  expect(list.length).toBeGreaterThan(20);
  return list.flatMap((vector) => {
    const problem = check(vector);
    return problem ? `${vector.id}: ${problem}` : [];
  });
}

/** Before an error a reader may hold back good bytes, but never more than one call's worth. */
function compare({ output, error }, expected: Expected, callSize = Infinity) {
  if (error?.name !== expected.error?.name || (error && !error.message.startsWith(expected.error.message ?? ''))) {
    return `ended with ${error ?? 'no error'}, not ${JSON.stringify(expected.error)}`;
  }
  const missing = expected.output.length - output.length;
  if (missing > (error ? callSize : 0)) return `${missing} bytes are missing`;
  return expected.output.subarray(0, output.length).equals(output) ? undefined : 'wrong bytes';
}

function attempt(decode: () => Uint8Array) {
  try {
    return { output: decode(), error: undefined };
  } catch (error) {
    return { output: new Uint8Array(0), error };
  }
}

/** Collects what a loop of reads gives, up to its end or its error. */
function collect(loop: (keep: (count: number) => void) => void) {
  let size = 0;
  const { error } = attempt(() => {
    loop((count) => {
      if (count === 1) collected[size] = buffer[0];
      else buffer.copy(collected, size, 0, count);
      size += count;
    });
    return collected;
  });
  return { output: collected.subarray(0, size), error };
}

const isLong = ({ bytes, jdk }: Vector) => Math.max(bytes.length, jdk.size) > 8192;

/**
 * The size of each read. To keep the suite quick, a long vector that is fed in single bytes is read 13 at a time, and
 * no call has a very long tail to poison.
 */
function roomFor(vector: Vector, cut) {
  if (cut.output === 'exact') return Math.max(vector.jdk.size, 1);
  return cut.output === 1 && isLong(vector) ? 13 : Math.min(cut.output, vector.jdk.size + 1000);
}

function drain(stream, room: number, keep) {
  for (let count; (count = stream.read(buffer, 0, room)) !== -1;) keep(count);
}

/** The JDK's own outcome: a missing dictionary is no error, and a wrong one is an IllegalArgumentException. */
function asRecorded({ jdk, expected }: Vector): Expected {
  return { output: expected.lenient.output, error: jdk.error && { name: jdk.error.class, message: jdk.error.message } };
}

function inflaterFor({ format, dictionary }: Vector, tail) {
  const inflater = new Inflater(format === 'raw', { tail });
  if (format === 'raw' && dictionary) inflater.setDictionary(dictionary);
  return inflater;
}

/** What is left of the input must be exactly the trailing data. */
function checkRest({ id, bytes, trailing }: Vector, restSize: number, trailingData?) {
  const isMember = trailingData === 'gzip' && id === 'gzip/trailing-zero-then-member';
  const expected = trailing && !isMember ? bytes.length - trailing.offset : 0;
  return restSize === expected ? undefined : `${restSize} bytes are left, not ${expected}`;
}

describe.each(TRAILING_DATA_MODES)('with trailingData %s', (trailingData) => {
  it.each([
    ['gunzip', gunzip, 'gzip'],
    ['inflate', inflate, 'zlib'],
    ['inflateRaw', inflateRaw, 'raw'],
  ] as const)('%s passes every vector', (_, decode, format) => {
    const failures = failuresOf(vectorsOf(format), ({ bytes, dictionary, expected }) =>
      compare(
        attempt(() => decode(bytes, { trailingData, dictionary })),
        expected[trailingData],
      ),
    );
    expect(failures).toEqual([]);
  });

  it('decompress passes every vector, into an array of the exact size, and finds where the stream ends', () => {
    const failures = failuresOf(vectors, (vector) => {
      const { bytes, dictionary, format } = vector;
      const expected = vector.expected[trailingData];
      const into = expected.error ? undefined : buffer.subarray(0, expected.output.length);
      let result;
      const options = { format: FORMAT_OPTION[format], trailingData, dictionary, into };
      const outcome = attempt(() => (result = decompress(bytes, options)).data);
      return compare(outcome, expected) ?? (result && checkRest(vector, bytes.length - result.bytesRead, trailingData));
    });
    expect(failures).toEqual([]);
  });

  it.each([WHOLE, 37, 1])('Decompressor passes every vector in chunks of %i, and keeps what follows', (size) => {
    const chosen = vectors.filter(
      (vector) => (trailingData === 'gzip' || vector.trailing) && (size > 1 || !isLong(vector)),
    );
    const failures = failuresOf(chosen, (vector) => {
      const { bytes, dictionary, format } = vector;
      const pieces = [];
      const stream = new Decompressor(FORMAT_OPTION[format], (piece) => pieces.push(piece), {
        trailingData,
        dictionary,
      });
      const { error } = attempt(() => {
        for (let start = 0; start < bytes.length; start += size) stream.push(bytes.subarray(start, start + size));
        stream.end();
      });
      const problem = compare({ output: Buffer.concat(pieces), error }, vector.expected[trailingData], 0);
      if (problem || error) return problem;
      const rest = bytes.subarray(stream.bytesRead);
      return stream.finished && rest.equals(stream.remainingInput())
        ? checkRest(vector, rest.length, trailingData)
        : 'wrong rest';
    });
    expect(failures).toEqual([]);
  });

  // The modes part only after a trailer, so the tail modes, and long vectors in single bytes, run in just one of them.
  const isThorough = trailingData === 'lenient';
  const runs = CUTS_AND_TAILS.filter(([, tail]) => isThorough || tail === 'undefined');

  it.each(runs)('GZIPInputStream passes every vector %s, with tail %s', (_, tail, cut) => {
    const chosen = gzipVectors.filter((vector) => isThorough || cut.input > 1 || !isLong(vector));
    const failures = failuresOf(chosen, (vector) => {
      const { bytes, trailing } = vector;
      const room = roomFor(vector, cut);
      let stream;
      const outcome = collect((keep) => {
        const size = Math.min(cut.input, bytes.length + 1);
        stream = new GZIPInputStream(new ByteArrayInputStream(bytes), size, { tail, trailingData });
        drain(stream, room, keep);
      });
      // All of a complete member is delivered before an error about what follows it.
      const problem = compare(outcome, vector.expectedOfJava[trailingData], trailing ? 0 : room);
      return (
        problem ??
        (outcome.error ? undefined : checkRest(vector, bytes.length - stream.getBytesConsumed(), trailingData))
      );
    });
    expect(failures).toEqual([]);
  });
});

it('decompress with allowTruncated gives all that a cut vector holds', () => {
  const cutVectors = vectors.filter(({ jdk }) => jdk.error?.class === 'EOFException');
  const failures = failuresOf(cutVectors, ({ bytes, format, expected }) => {
    const { data, complete } = decompress(bytes, { format: FORMAT_OPTION[format], allowTruncated: true });
    return complete
      ? 'called complete'
      : compare({ output: data, error: undefined }, { ...expected.gzip, error: null });
  });
  expect(failures).toEqual([]);
});

it.each(CUTS_AND_TAILS)('InflaterInputStream passes every vector %s, with tail %s', (_, tail, cut) => {
  const failures = failuresOf(deflateVectors, (vector) => {
    const room = roomFor(vector, cut);
    const source = new ByteArrayInputStream(vector.bytes);
    const inflater = inflaterFor(vector, tail);
    const stream = new InflaterInputStream(source, inflater, Math.min(cut.input, vector.bytes.length + 1));
    const outcome = collect((keep) => {
      drain(stream, room, keep);
      if (!inflater.needsDictionary() || !vector.dictionary) return;
      inflater.setDictionary(vector.dictionary);
      drain(stream, room, keep);
    });
    const problem = compare(outcome, asRecorded(vector), room);
    return (
      problem ??
      (inflater.finished() ? checkRest(vector, stream.remainingInput().length + source.available()) : undefined)
    );
  });
  expect(failures).toEqual([]);
});

it.each(CUTS_AND_TAILS)('Inflater passes every vector %s, with tail %s', (_, tail, cut) => {
  const failures = failuresOf(deflateVectors, (vector) => {
    const { bytes, dictionary, jdk } = vector;
    const room = roomFor(vector, cut);
    const inflater = inflaterFor(vector, tail);
    const outcome = collect((keep) => {
      for (let offset = 0; !inflater.finished();) {
        const count = inflater.inflate(buffer, 0, room);
        keep(count);
        if (count > 0 || inflater.finished()) continue;
        if (inflater.needsDictionary()) {
          if (!dictionary) return;
          inflater.setDictionary(dictionary);
        } else {
          if (offset >= bytes.length) return;
          inflater.setInput(bytes, offset, Math.min(cut.input, bytes.length - offset));
          offset += cut.input;
        }
      }
    });

    // To an Inflater, cut input is no error, and damage is a DataFormatException.
    const { output, error } = asRecorded(vector);
    const name = error?.name === 'ZipException' ? 'DataFormatException' : error?.name;
    const problem = compare(
      outcome,
      { output, error: !error || name === 'EOFException' ? null : { ...error, name } },
      room,
    );
    if (problem) return problem;
    if (inflater.getBytesWritten() !== jdk.size) return `getBytesWritten() is ${inflater.getBytesWritten()}`;
    if (inflater.finished() !== (!error && !jdk.needsDictionary)) return `finished() is ${inflater.finished()}`;
    return inflater.finished() ? checkRest(vector, bytes.length - inflater.getBytesRead()) : undefined;
  });
  expect(failures).toEqual([]);
});

it('gunzip, with its defaults, passes the whole rfc profile', () => {
  const failures = failuresOf(
    vectorSet.manifest.vectors.filter(({ format }) => format === 'gzip'),
    (entry) => {
      const { output, error } = attempt(() => gunzip(vectorSet.read(entry.file)));
      const answer = { status: error ? 1 : 0, output: Buffer.from(output), message: '' };
      return judge(vectorSet, entry, { profile: 'rfc' }, answer).passed ? undefined : `${error ?? 'accepted'}`;
    },
  );
  expect(failures).toEqual([]);
});
