// Prints the SHA-256 and size of each file in a jar, and its main attributes. It stops at a bomb.
//
//   npx tsx examples/read-jar.ts FILE.jar [MAX_BYTES]
import { createHash } from 'node:crypto';
import { ByteArrayInputStream, Manifest, OutputLimitException } from 'jinflate';
import { ZipFile } from 'jinflate/node';

/** A jar's text is its author's to choose, and must not reach the terminal as control characters. */
function print(line: string): void {
  console.log(line.replace(/\p{Cc}/gu, '?'));
}

function printJar(path: string, maxBytes: number): void {
  using jar = new ZipFile(path, { maxOutputBytes: maxBytes, verifyCrc: true });
  // The option limits each entry. A bomb can also be many entries, so count them all, and not by the sizes they claim.
  let total = 0;
  for (const entry of jar.entries()) {
    if (entry.isDirectory()) continue;
    const bytes = jar.getInputStream(entry).readAllBytes();
    total += bytes.length;
    if (total > maxBytes) throw new OutputLimitException(`The entries hold more than ${maxBytes} bytes in all`);

    print(`${createHash('sha256').update(bytes).digest('hex')} ${bytes.length} ${entry.getName()}`);
    if (entry.getName().toUpperCase() === 'META-INF/MANIFEST.MF') {
      const manifest = new Manifest(new ByteArrayInputStream(bytes));
      for (const [name, value] of manifest.getMainAttributes()) print(`  ${name}: ${value}`);
    }
  }
}

const [path, maxBytes = '100000000'] = process.argv.slice(2);
if (path) {
  printJar(path, Number(maxBytes));
} else {
  console.error('Usage: read-jar.ts FILE.jar [MAX_BYTES]');
  process.exitCode = 2;
}
