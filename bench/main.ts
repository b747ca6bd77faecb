import './load-first.js';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { folderCorpus, ownCorpus } from './corpus.js';
import { asynchronous, asynchronousSinceRelease, mirroring, pushing } from './sections/asynchronous.js';
import { buffers } from './sections/buffers.js';
import { bundled } from './sections/bundled.js';
import { command } from './sections/command.js';
import { conformance } from './sections/conformance.js';
import { eventLoop } from './sections/event-loop.js';
import { embedding } from './sections/embedding.js';
import { growth } from './sections/growth.js';
import { hardInputs } from './sections/hard-inputs.js';
import { holds } from './sections/holds.js';
import { inTurn } from './sections/in-turn.js';
import { levels } from './sections/levels.js';
import { liveStreams } from './sections/live-streams.js';
import { memory } from './sections/memory.js';
import { newProcess } from './sections/new-process.js';
import { optimalLevel, optimalLimits } from './sections/optimal.js';
import {
  parallelGunzip,
  parallelGunzipCommand,
  parallelGunzipEstimate,
  parallelGunzipPeers,
  parallelGunzipWorst,
  parallelInflateMemory,
} from './sections/parallel-decoding.js';
import { parallelCommand, parallelGzip, parallelStreamMemory, parallelZip } from './sections/parallel-writing.js';
import { seeking } from './sections/seeking.js';
import { shapes } from './sections/shapes.js';
import { singleBytes, small } from './sections/small.js';
import { throughput } from './sections/throughput.js';
import { weakShapes } from './sections/weak-shapes.js';
import { writingShapes } from './sections/writing.js';
import { writingMemory } from './sections/writing-memory.js';
import { zipEditing, zipOverHttp } from './sections/zip-editing.js';
import { deflate64, hugeEntry, manyEntries, wholeArchives } from './sections/zip-reading.js';
import { zipLimits, zipWriting } from './sections/zip-writing.js';
import { detachABuffer, useCompressors, useDecoders } from './warm-up.js';

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      only: { type: 'string' },
      chart: { type: 'string' },
      plot: { type: 'string' },
      jar: { type: 'string' },
      detach: { type: 'boolean' },
    },
  });
  const corpus = positionals.length > 0 ? positionals.flatMap(folderCorpus) : ownCorpus();
  const sections: Record<string, () => unknown> = {
    throughput: () => throughput(corpus, values.chart),
    small: () => small(corpus),
    bytes: () => singleBytes(corpus),
    shapes: () => shapes(corpus),
    turns: () => inTurn(corpus),
    bundled: () => bundled(corpus),
    embedding: () => embedding(corpus),
    buffers: () => buffers(corpus),
    jar: () => wholeArchives(corpus, values.jar),
    deflate64: () => deflate64(corpus),
    entries: manyEntries,
    'huge-entry': () => hugeEntry(corpus),
    push: () => pushing(corpus),
    async: () => asynchronous(corpus),
    'async-release': () => asynchronousSinceRelease(corpus),
    'event-loop': () => eventLoop(corpus),
    mirror: () => mirroring(corpus),
    process: () => newProcess(corpus),
    command: () => command(corpus),
    seeking: () => seeking(corpus),
    memory: () => memory(corpus),
    growth: () => growth(corpus),
    levels: () => levels(corpus, values.plot),
    optimal: () => optimalLevel(corpus),
    'optimal-limits': () => optimalLimits(corpus),
    writing: () => writingShapes(corpus),
    'live-streams': liveStreams,
    'hard-inputs': hardInputs,
    'weak-shapes': () => weakShapes(corpus),
    'writing-memory': () => writingMemory(corpus),
    'zip-writing': () => zipWriting(corpus),
    'zip-editing': () => zipEditing(corpus),
    'zip-http': zipOverHttp,
    'zip-limits': () => zipLimits(corpus),
    holds: () => holds(corpus),
    'parallel-gzip': parallelGzip,
    'parallel-zip': parallelZip,
    'parallel-command': parallelCommand,
    'parallel-stream-memory': parallelStreamMemory,
    'parallel-gunzip': parallelGunzip,
    'parallel-gunzip-estimate': parallelGunzipEstimate,
    'parallel-gunzip-peers': parallelGunzipPeers,
    'parallel-gunzip-worst': parallelGunzipWorst,
    'parallel-gunzip-command': parallelGunzipCommand,
    'parallel-inflate-memory': parallelInflateMemory,
    conformance,
  };
  const chosen = values.only?.split(',') ?? Object.keys(sections);
  const unknown = chosen.find((name) => !Object.hasOwn(sections, name));
  if (unknown !== undefined) throw new Error(`No section "${unknown}". There are: ${Object.keys(sections).join(', ')}`);

  console.log(`Node ${process.version}, zlib ${process.versions.zlib}, ${cpus().length} × ${cpus()[0].model}`);
  if ((process.config.variables as { node_shared_zlib?: boolean }).node_shared_zlib) {
    console.log(
      "This Node uses the system's zlib. Node's own builds have a faster one, so these ratios to it flatter us.",
    );
  }
  if (values.detach) detachABuffer();
  await useDecoders(corpus);
  useCompressors(corpus);
  for (const name of chosen) await sections[name]();
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
