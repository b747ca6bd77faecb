import { inspect } from './inspect.js';
import { byId, showFailure, showProgress, showReport, showStart, worstFirst } from './render.js';

const CONTEXT_SIZE = 64;

let current: AbortController | undefined;

/** A new file takes the place of one that is still being read. */
async function open(files: FileList | null | undefined): Promise<void> {
  const [file, ...leftOut] = Array.from(files ?? []);
  if (!file) return;
  current?.abort();
  const { signal } = (current = new AbortController());
  showStart(file, leftOut);
  try {
    const report = await inspect(file, signal, (offset) => showProgress(offset / file.size));
    const offset = worstFirst(report.findings)[0]?.offset ?? file.size;
    const bytes = new Uint8Array(await file.slice(offset, offset + CONTEXT_SIZE).arrayBuffer());
    if (!signal.aborted) showReport(report, file.size, { bytes, offset });
  } catch (error) {
    if (!signal.aborted) showFailure((error as Error).message);
  }
}

const input = byId<HTMLInputElement>('file');
input.addEventListener('change', () => {
  void open(input.files);
  input.value = ''; // So that the same file can be chosen again.
});

// The whole page takes a drop: beside the box, the browser would leave to open the file itself.
document.addEventListener('dragover', (event) => {
  event.preventDefault();
  byId('drop').classList.add('ready');
});
document.addEventListener('dragleave', () => byId('drop').classList.remove('ready'));
document.addEventListener('drop', (event) => {
  event.preventDefault();
  byId('drop').classList.remove('ready');
  void open(event.dataTransfer?.files);
});
