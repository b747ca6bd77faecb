import { mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { AsyncZipFile, httpSource } from 'jinflate';
import { buildZip } from '../../../tools/shared/builder/zip.js';
import { NGINX, startNginx } from '../../../tools/shared/nginx.js';
import { needing } from '../../../tools/shared/programs.js';
import { Random } from '../../../tools/shared/random.js';

needing(describe, NGINX)('httpSource against nginx', () => {
  const noise = Buffer.from(new Random(1).bytes(300_001));
  // More than the sockets' buffers hold.
  const large = Buffer.concat(Array(60).fill(noise));
  const files = Array.from({ length: 100 }, (_, i) => ({ name: `${i}`, plain: noise.subarray(i, i + 3000) }));
  let folder, nginx;
  const inFolder = (name) => path.join(folder, name);

  beforeAll(async () => {
    folder = mkdtempSync(path.join(tmpdir(), 'jinflate-nginx-'));
    const served = { 'a.zip': buildZip(files), large, empty: '', limited: noise, changing: noise, whole: noise };
    for (const [name, bytes] of Object.entries(served)) writeFileSync(inFolder(name), bytes);
    nginx = await startNginx(
      folder,
      'limit_req_zone $server_port zone=all:32k rate=5r/s; log_format brief "$status $http_cache_control";',
      `gzip on; gzip_types *;
      location = /large { send_timeout 100ms; }
      location = /limited { limit_req zone=all; access_log limited.log brief; }
      location = /whole { max_ranges 0; }`,
    );
  });
  afterAll(async () => {
    await nginx?.stop();
    rmSync(folder, { recursive: true });
  });
  const open = (name, options?) => httpSource(`${nginx.origin}/${name}`, null, options);

  it('reads the entries of an archive, though gzip is on', async () => {
    const zip = await AsyncZipFile.open(await open('a.zip'));
    const read = await Promise.all([...zip.entries()].map((entry) => zip.getInputStream(entry).readAllBytes()));
    expect(Buffer.concat(read).equals(Buffer.concat(files.map(({ plain }) => plain)))).toBe(true);
  });

  it('resumes a reply that nginx closed because its reader was slow', async () => {
    const source = await open('large');
    const requests = jest.spyOn(globalThis, 'fetch');
    const chunks = [];
    for await (const chunk of source.stream(0, Infinity)) if (chunks.push(chunk) === 1) await setTimeout(700);
    expect(Buffer.concat(chunks).equals(large)).toBe(true);
    expect(requests.mock.calls.length).toBeGreaterThan(1);
    requests.mockRestore();
  });

  it("outlasts limit_req's 503, and sends no Cache-Control", async () => {
    const source = await open('limited', { retries: 6 });
    const reads = await Promise.all([source.read(0, 9), source.read(200_000, 9)]);
    expect(Buffer.concat(reads)).toEqual(Buffer.concat([noise.subarray(0, 9), noise.subarray(200_000, 200_009)]));
    const lines = readFileSync(inFolder('limited.log'), 'utf8').trim().split('\n');
    expect(new Set(lines)).toEqual(new Set(['206 -', '503 -']));
  });

  it('sees a file change that keeps its size', async () => {
    const source = await open('changing');
    utimesSync(inFolder('changing'), 1e9, 1e9);
    await expect(source.read(5, 5)).rejects.toThrow('has changed');
  });

  it('opens an empty file, and says why it cannot open others', async () => {
    expect((await open('empty')).size).toBe(0);
    await expect(open('absent')).rejects.toMatchObject({ status: 404 });
    await expect(open('whole')).rejects.toThrow('ignores ranges');
  });
});
