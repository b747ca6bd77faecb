#!/usr/bin/env node
import { closeSync, openSync, readSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { ChunkDecoder } from '../async/chunk-decoder.js';
import { GzipUnpacker } from '../gzip/gzip-unpacker.js';
import { Step } from '../inflate/unpacker.js';
import { whenReady, writeAll } from './gunzip/descriptors.js';

async function decode(fd: number): Promise<void> {
  const decoder = new ChunkDecoder(new GzipUnpacker({}));
  const buffer = Buffer.allocUnsafe(1 << 17);
  for (let step = decoder.next(); step !== Step.End; step = decoder.next()) {
    if (typeof step === 'object') {
      await writeAll(1, step);
    } else if (step === Step.NeedsInput) {
      const length = await whenReady(() => readSync(fd, buffer));
      if (length === 0) decoder.endInput();
      else decoder.push(buffer.subarray(0, length));
    }
  }
}

async function main(): Promise<void> {
  const { positionals } = parseArgs({
    allowPositionals: true,
    options: { stdout: { type: 'boolean', short: 'c' }, decompress: { type: 'boolean', short: 'd' } },
  });
  for (const path of positionals.length > 0 ? positionals : ['-']) {
    let fd = 0;
    try {
      if (path !== '-') fd = openSync(path, 'r');
      await decode(fd);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EPIPE') return;
      console.error(`jinflate: ${path}: ${(error as Error).message}`);
      process.exitCode = 1;
    } finally {
      if (fd !== 0) closeSync(fd);
    }
  }
}

void main();
