import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { spawnWorker } from '../../src/parallel/spawn.js';
import { FakeWorker } from '../parallel/fake-worker.js';
import { noise, prose } from '../support/streams.js';
import { bytes, create, GZ, jinflate, shown, useEmptyFolder } from './harness.js';

jest.mock('../../src/parallel/spawn.js');
useEmptyFolder();

let workers;
beforeEach(() => {
  workers = [];
  spawnWorker.mockImplementation(() => workers[workers.push(new FakeWorker()) - 1]);
});

const PLAIN = bytes(noise(1 << 20), prose(100_000));
const FILE = bytes(GZ, gzipSync(PLAIN, { level: 1 }), GZ, GZ);
const flipped = (at) => Buffer.from(FILE).fill(~FILE.at(at), FILE.length + at, FILE.length + at + 1);

describe('decoding with -p', () => {
  it.each([
    ['members', '-cv', FILE],
    ['trailing garbage', '-tv', bytes(FILE, 'junk')],
    ['zeros between members', '-c', bytes(FILE, '\0\0', GZ)],
    ['plain data after a member', '-cf', bytes(FILE, noise(300_000))],
    ['a bad block', '-c', flipped(-20_000)],
    ['a bad trailer', '-c', flipped(-2 * GZ.length - 6)],
    ['a cut header', '-c', FILE.subarray(0, 5 - GZ.length)],
    ['a cut block', '-c', FILE.subarray(0, -9000)],
    ['a limit', '-c --max-output 1100000', FILE],
    ['zlib data', '-cv --format auto', bytes(deflateSync(PLAIN, { level: 1 }), 'junk')],
    ['raw data', '-c --format auto', deflateRawSync(PLAIN, { level: 1 })],
  ])('gives the output, messages and status of -p 1 for %s', async (_, flags, data) => {
    create({ 'a.gz': data });
    const { stdout: expected, ...alone } = await jinflate(`${flags} -p 1 a.gz`);
    expect([workers.length, alone.stderr.includes('--help')]).toEqual([0, false]);
    const { stdout, ...ending } = await jinflate(`${flags} -p 3 a.gz`);
    expect([ending, stdout === expected, workers.length > 1]).toEqual([alone, true, true]);
    if (flags.includes('c')) expect(stdout.includes(shown(PLAIN.subarray(0, 1_050_000)))).toBe(true);
  });

  it('starts no worker for a small file, nor unasked for one of a few megabytes', async () => {
    create({ 'small.gz': GZ, 'a.gz': FILE });
    expect([(await jinflate('-t -p 3 small.gz')).status, (await jinflate('-t a.gz')).status]).toEqual([0, 0]);
    expect(workers).toEqual([]);
  });
});
