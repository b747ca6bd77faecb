// What a user's program does with three packages that import pako, and with pako in each way that it can be imported.
// It imports nothing from Node, so that it can be bundled for a browser.
import git from 'isomorphic-git';
import JSZip from 'jszip';
import pako, { inflate } from 'pako';
import * as namespace from 'pako';
import { PDFDocument, StandardFonts } from 'pdf-lib';
import required from './required.cjs';

globalThis.jobs = {
  async imports(fs, folder) {
    const text = fs.readFileSync('text.txt', 'utf8');
    const twice = required.deflate(inflate(pako.deflate(text), { to: 'string' }));
    fs.writeFileSync(`${folder}/text.gz`, pako.gzip(namespace.inflate(twice)));
  },

  /** Reads zip's archive, and writes its file under another name. */
  async JSZip(fs, folder) {
    const text = await (await JSZip.loadAsync(fs.readFileSync('text.zip'))).file('text.txt').async('uint8array');
    const archive = new JSZip().file('copy.txt', text);
    fs.writeFileSync(`${folder}/copy.zip`, await archive.generateAsync({ type: 'uint8array', compression: 'DEFLATE' }));
  },

  /** The font's metrics are inflated, and the page is deflated. */
  async 'pdf-lib'(fs, folder) {
    const document = await PDFDocument.create();
    document
      .addPage()
      .drawText('Hello from a PDF', { font: await document.embedFont(StandardFonts.TimesRoman), y: 99 });
    fs.writeFileSync(`${folder}/hello.pdf`, await document.save());
  },

  /** Indexes git's pack, checks it out, and adds a commit. */
  async 'isomorphic-git'(fs, folder) {
    const repository = { fs, dir: `${folder}/repository` };
    const filepath = '.git/objects/pack/pack-history.pack';
    await git.init({ ...repository, defaultBranch: 'main' });
    fs.copyFileSync('history.pack', `${repository.dir}/${filepath}`);
    await git.indexPack({ ...repository, filepath });
    await git.writeRef({ ...repository, ref: 'refs/heads/main', value: fs.readFileSync('head.txt', 'utf8').trim() });
    await git.checkout({ ...repository, ref: 'main' });
    fs.appendFileSync(`${repository.dir}/text.txt`, 'One more line\n');
    await git.add({ ...repository, filepath: 'text.txt' });
    await git.commit({ ...repository, message: 'Add a line', author: { name: 'Test', email: 'test@example.com' } });
  },
};
