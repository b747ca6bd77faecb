// A Jest reporter that writes `N passed, N failed` to the file named by JEST_SUMMARY, for CI's last line.
import { writeFileSync } from 'node:fs';

export default class {
  onRunComplete(_contexts, { numPassedTests, numFailedTests, numRuntimeErrorTestSuites }) {
    writeFileSync(
      process.env.JEST_SUMMARY,
      `${numPassedTests} passed, ${numFailedTests + numRuntimeErrorTestSuites} failed\n`,
    );
  }
}
