// Usage: node --expose-gc optimal-memory FILE COUNT. Compresses the file COUNT times over as one stream, and prints the
// bytes that the process has gained before any input, after 4 times, and from then to the end.
import { readFileSync } from 'node:fs';
import { Compressor, optimal } from 'jinflate';
import { liveBytes } from '../live-bytes.js';

const data = readFileSync(process.argv[2]);
// What the ordinary levels hold does not count, and neither does the code.
new Compressor('gzip', () => {}).push(data);
const level = optimal();
const before = liveBytes();
const compressor = new Compressor('gzip', () => {}, { level });
const unused = liveBytes() - before;
for (let i = 0; i < 4; i++) compressor.push(data);
const used = liveBytes() - before;
for (let i = 4; i < Number(process.argv[3]); i++) compressor.push(data);
console.log(`${unused} ${used} ${liveBytes() - before - used}`);
compressor.end();
