// `--explain`
import { existsSync, readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { type Input, listAsJson, listAsText } from './explain/index.js';
import { streamOf } from './judge.js';
import { VectorSet } from './manifest.js';
import { type ExplainOptions, FORMATS } from './options.js';
import { print, type Terminal, withFile } from './terminal.js';

const CHARACTERS_AT_ONCE = 65_536;

async function openStream({ explain: name, format }: ExplainOptions, vectorFolder: string): Promise<Input> {
  if (name === '-') return { format: FORMATS[format ?? 'gzip'], bytes: await buffer(process.stdin) };
  if (existsSync(name)) {
    return { format: FORMATS[format ?? 'gzip'], bytes: withFile('read', name, (file) => readFileSync(file)) };
  }
  const vectors = new VectorSet(vectorFolder);
  const entry = vectors.manifest.vectors.find(({ id }) => id === name);
  if (!entry) throw new Error(`${name} is neither a file nor the id of a vector`);
  return { ...streamOf(vectors, entry), format: format ? FORMATS[format] : entry.format };
}

/** Resolves to the exit status. */
export async function printListing(options: ExplainOptions, vectorFolder: string, terminal: Terminal): Promise<number> {
  const stream = await openStream(options, vectorFolder);
  const listing = options.json ? listAsJson(stream) : listAsText(stream);
  let text = '';
  let line = listing.next();
  for (; !line.done; line = listing.next()) {
    text += line.value;
    if (text.length < CHARACTERS_AT_ONCE) continue;
    // Nobody is reading, and the verdict may be minutes away.
    if (!(await print(terminal.stdout, text))) return 2;
    text = '';
  }
  await print(terminal.stdout, text);

  const { valid, findings } = line.value;
  if (!options.format && !options.json && findings[0]?.field === 'ID1') {
    terminal.stderr.write('For zlib or raw data, add --format deflate or --format deflate-raw.\n');
  }
  return valid ? 0 : 1;
}
