// What each set-up runs. It is handed the entries, and hands itself over as a global, so that it loads in every way.

function sampleData() {
  const lines = Array.from({ length: 200_000 }, (_, i) => `line ${i} of ${Math.imul(i, i * 2654435761) >>> 0}\n`);
  return new TextEncoder().encode(lines.join(''));
}

const isSame = (a, b) => a.length === b.length && a.every((byte, i) => byte === b[i]);

/** Counts the results that come from any instance of a `Worker` class, so that the pool's own word is not needed. */
function countAnswers(Worker) {
  const count = { answers: 0 };
  const seen = new WeakSet();
  const onMessage = (message) => (count.answers += 'output' in message);
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (...args) {
    if (!seen.has(this) && this.on) this.on('message', onMessage);
    else if (!seen.has(this)) this.addEventListener('message', ({ data }) => onMessage(data));
    seen.add(this);
    postMessage.apply(this, args);
  };
  return count;
}

async function probe({ CRC32, EOFException }, { gzip, gunzip }, Worker, pool) {
  const count = countAnswers(Worker);
  const data = sampleData();
  const compressed = await gzip(data, { pool });
  const answersToGzip = count.answers;
  const decoded = await gunzip(compressed, { pool });
  const error = await gunzip(compressed.subarray(0, -100), { pool }).catch((error) => error);
  const crc = new CRC32();
  crc.update(compressed);
  return {
    workersCompressed: answersToGzip > 0,
    workersDecoded: count.answers > answersToGzip,
    isRight: decoded instanceof Uint8Array && isSame(decoded, data),
    error: error instanceof EOFException && error.code,
    crcOfCompressed: Number(crc.getValue()),
  };
}

Object.assign(globalThis, { probe, sampleData });
