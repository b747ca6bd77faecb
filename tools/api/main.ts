// Fails if the built package breaks the released declarations, or if current.api.md does not describe it.
// With --update, it rewrites current.api.md.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { breaksSince } from './compatibility.js';
import { apiReport } from './report.js';

const ROOT = path.join(__dirname, '../..');
const CURRENT = path.join(__dirname, 'current.api.md');
const RELEASED = path.join(__dirname, 'released.api.md');

const report = apiReport(ROOT);
if (process.argv.includes('--update')) writeFileSync(CURRENT, report);

const problems = breaksSince(readFileSync(RELEASED, 'utf8'), ROOT).map((each) => `The released API is broken: ${each}`);
// Or the next release would find that its report can't be checked.
problems.push(...breaksSince(report, ROOT).map((each) => `The check misreads the current API: ${each}`));
if (report !== readFileSync(CURRENT, 'utf8')) {
  problems.push('The public declarations have changed. Run `npm run api -- --update`, and read the diff.');
}
console.log(problems.join('\n') || 'The API report is current, and the released API holds.');
process.exitCode = problems.length > 0 ? 1 : 0;
