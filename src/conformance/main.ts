import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { FORMATS, type Options, parseOptions, USAGE } from './options.js';
import { printListing } from './print-listing.js';
import { printable, printableJson } from './printable.js';
import { formatJunit } from './report/junit.js';
import { KnownFailures, readKnownFile, writeKnownFile } from './report/known.js';
import { makeReport, type Outcomes, type Report } from './report/report.js';
import { formatReport } from './report/text.js';
import { runCases } from './run.js';
import { type Case, decoderSuite, encoderSuite } from './suites.js';
import { type Output, print, type Terminal, withFile } from './terminal.js';

const ERASE_LINE = '\r\x1b[K';

/** The whole of `jinflate-conformance`. Resolves to its exit status. */
export async function main(args: string[], vectorFolder: string, terminal: Terminal): Promise<number> {
  try {
    const options = parseOptions(args);
    if (options === 'help') {
      await print(terminal.stdout, USAGE);
      return 0;
    }
    if ('explain' in options) return await printListing(options, vectorFolder, terminal);

    const report = await check(options, vectorFolder, terminal.stderr);
    await print(terminal.stdout, options.json ? `${printableJson(report, 2)}\n` : formatReport(report));
    if (options.junit !== undefined) withFile('write', options.junit, (file) => writeJunit(file, report));
    if (report.results.length === 0) throw new Error('the adapter skipped every request, so nothing was tested');
    return report.failed > report.known || report.staleKnown.length > 0 ? 1 : 0;
  } catch (error) {
    terminal.stderr.write(`jinflate-conformance: ${printable((error as Error).message)}\n`);
    return 2;
  }
}

async function check(options: Options, vectorFolder: string, progress: Output): Promise<Report> {
  const { only, knownFile, updateKnown } = options;
  const format = FORMATS[options.format];
  const suite = options.encode ? encoderSuite(format) : decoderSuite(vectorFolder, format, options);
  const isChosen = (id: string): boolean => only.some((text) => id.includes(text));
  const cases = suite.cases.filter(({ description }) => isChosen(description.id));
  const leftOut = suite.cases.map(({ description }) => description.id).filter((id) => !isChosen(id));
  const knownText = knownFile === undefined ? '' : withFile('read', knownFile, (f) => readKnownFile(f, updateKnown));

  const outcomes = await runWithProgress(cases, options, progress);
  if (cases.length === 0 || (outcomes.results.length === 0 && !options.adapter)) {
    const texts = only.map((text) => JSON.stringify(text)).join(' or ');
    const named = Object.entries(FORMATS).find(([, own]) => only.some((text) => text.startsWith(`${own}/`)));
    const hint = named && named[1] !== format ? `; add --format ${named[0]}` : '';
    throw new Error(`no ${options.format} vector that can be run has ${texts} in its id${hint}`);
  }

  let known = new KnownFailures(knownText, leftOut);
  if (knownFile !== undefined && updateKnown) {
    known = known.updated(outcomes.results);
    withFile('write', knownFile, (file) => writeKnownFile(file, known.text));
  }
  return makeReport(options, outcomes, known, suite.folder);
}

async function runWithProgress(cases: Case[], options: Options, progress: Output): Promise<Outcomes> {
  let done = 0;
  let failed = 0;
  try {
    return await runCases(cases, options, ({ passed }) => {
      done++;
      if (!passed) failed++;
      if (progress.isTTY) progress.write(`${ERASE_LINE}${done}/${cases.length} run, ${failed} failed`);
    });
  } finally {
    if (progress.isTTY) progress.write(ERASE_LINE);
  }
}

function writeJunit(file: string, report: Report): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, formatJunit(report));
}
