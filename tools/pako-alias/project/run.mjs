// node run.mjs PROGRAM FOLDER: runs the program's jobs, and prints which of jinflate's codecs V8 saw each of them call.
import fs from 'node:fs';
import { Session } from 'node:inspector/promises';
import { pathToFileURL } from 'node:url';

const CODECS = { decoder: /PakoDecoder/, encoder: /SegmentEncoder/ };
const [program, folder] = process.argv.slice(2);

// isomorphic-git prefers these to pako where it finds them.
delete globalThis.CompressionStream;
delete globalThis.DecompressionStream;
globalThis.self = globalThis;

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true });
await import(pathToFileURL(program));

const used = {};
for (const [name, job] of Object.entries(globalThis.jobs)) {
  await session.post('Profiler.takePreciseCoverage');
  await job(fs, folder);
  const { result } = await session.post('Profiler.takePreciseCoverage');
  const called = result.flatMap(({ functions }) => functions).filter(({ ranges }) => ranges[0].count > 0);
  used[name] = Object.keys(CODECS).filter((codec) =>
    called.some(({ functionName }) => CODECS[codec].test(functionName)),
  );
}
// JSZip's build for browsers leaves a message channel open.
process.stdout.write(JSON.stringify(used), () => process.exit());
