import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { strFromU8, unzipSync } from 'fflate';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { runExample, temporaryFolder } from './run-example.js';

const folder = temporaryFolder();
const input = join(folder, 'in.docx');
const bodyOf = (run) => `<w:document><w:p w:rsid="R&amp;D"><w:r><w:t>Café</w:t><w:tab/>${run}</w:r></w:p></w:document>`;
const picture = Buffer.from(Array.from({ length: 3000 }, (_, i) => (i * i) % 997).join());
writeFileSync(
  input,
  buildZip([
    { name: '[Content_Types].xml', plain: '<Types/>' },
    { name: 'word/document.xml', plain: bodyOf('<w:t>Dear R&#x26;D, R&amp;D</w:t>') },
    { name: 'word/media/image1.bmp', plain: picture },
  ]),
);

describe('examples/edit-docx.ts', () => {
  it('changes the text and not the markup, and copies the other parts without compressing them again', () => {
    const output = join(folder, 'out.docx');
    expect(runExample('edit-docx.ts', input, output, 'R&D', '<$&>').status).toBe(0);
    const parts = unzipSync(readFileSync(output));
    expect(Object.keys(parts)).toEqual(['[Content_Types].xml', 'word/document.xml', 'word/media/image1.bmp']);
    expect(strFromU8(parts['word/document.xml'])).toBe(
      bodyOf('<w:t xml:space="preserve">Dear &#60;$&#38;&#62;, &#60;$&#38;&#62;</w:t>'),
    );
    expect(readFileSync(output).includes(deflateRawSync(picture))).toBe(true);
  });

  it('writes nothing if the text is not there', () => {
    const output = join(folder, 'none.docx');
    expect(runExample('edit-docx.ts', input, output, 'amp', '').stderr).toContain('No run of the document');
    expect(existsSync(output)).toBe(false);
  });
});
