// Prints the lines of a gzipped UTF-8 log that contain a text, with their numbers, as `zgrep -nF` does.
//
//   npx tsx examples/log-lines.ts FILE.gz [TEXT]
import { BufferedReader, GZIPInputStream, InputStreamReader } from 'jinflate';
import { FileInputStream } from 'jinflate/node';

function printMatches(path: string, text: string): void {
  using file = new FileInputStream(path);
  // A log grows by appended members. Unlike Java's default, 'gzip' reports one whose header is cut or damaged.
  const gzip = new GZIPInputStream(file, 65536, { trailingData: 'gzip' });
  using reader = new BufferedReader(new InputStreamReader(gzip, 'UTF-8'));
  let number = 0;
  for (const line of reader.lines()) {
    number++;
    if (line.includes(text)) console.log(`${number}:${line}`);
  }
}

const [path, text = ''] = process.argv.slice(2);
if (path) {
  printMatches(path, text);
} else {
  console.error('Usage: log-lines.ts FILE.gz [TEXT]');
  process.exitCode = 2;
}
