// node holds.js CALL DATA GZIP ZIP
// Prints the longest holds of a call of `jinflate/parallel`, in a process that has made no other.
import { readFileSync } from 'node:fs';
import { measureHolds } from '../holds.js';

const [name, ...files] = process.argv.slice(2);
const [data, gzip, zip] = files.map((file) => readFileSync(file));
void measureHolds(name, { data, gzip, zip }).then((holds) => console.log(holds.join(' ')));
