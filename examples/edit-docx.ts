// Replaces some text in the body of a Word document. Its other parts, such as pictures, are copied as they lie.
// Word splits a paragraph into runs where its formatting changes, and text that spans two runs is not found.
//
//   npx tsx examples/edit-docx.ts IN.docx OUT.docx OLD NEW
import { writeFileSync } from 'node:fs';
import { writeZip } from 'jinflate';
import { ZipFile } from 'jinflate/node';

const BODY = 'word/document.xml';
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function fromXml(xml: string): string {
  return xml.replace(/&(?:#(\w+)|(\w+));/g, (_, code, name) => ENTITIES[name] ?? String.fromCodePoint(+`0${code}`));
}

function toXml(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A document's text stands in its `w:t` elements. */
function replaceText(xml: string, old: string, replacement: string): string {
  return xml.replace(/<w:t(?: [^<>]*)?(?<!\/)>([^<]*)/g, (element, content: string) => {
    const parts = fromXml(content).split(old);
    return parts.length === 1 ? element : `<w:t xml:space="preserve">${toXml(parts.join(replacement))}`;
  });
}

function edited(path: string, old: string, replacement: string): Uint8Array {
  using docx = new ZipFile(path, { rules: 'unzip', maxOutputBytes: 100_000_000 });
  const body = docx.getEntry(BODY);
  if (!body) throw new Error(`Not a Word document: it has no ${BODY}`);
  const xml = new TextDecoder('utf-8', { fatal: true }).decode(docx.getInputStream(body).readAllBytes());
  const newXml = replaceText(xml, old, replacement);
  if (newXml === xml) throw new Error('No run of the document holds that text');
  return writeZip(
    [...docx.entries()].map((entry) => [entry, entry.getName() === BODY ? newXml : docx.getRawData(entry)]),
  );
}

const [input, output, old, replacement] = process.argv.slice(2);
if (old && replacement !== undefined) {
  writeFileSync(output, edited(input, old, replacement));
} else {
  console.error('Usage: edit-docx.ts IN.docx OUT.docx OLD NEW');
  process.exitCode = 2;
}
