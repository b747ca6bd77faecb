import { spawnSync } from 'node:child_process';
import path from 'node:path';

/** The release whose behaviour jinflate follows. Older ones differ, so a recording made on one would be wrong. */
const REQUIRED_RELEASE = '25';

/** The full version of a `java` executable, such as `25.0.3`. Throws if it cannot be run. */
export function javaVersion(java: string): string {
  const { error, stdout } = spawnSync(java, ['--version'], { encoding: 'utf8' });
  const version = error ? undefined : /^\S+ (\d[\d.]*)/.exec(stdout)?.[1];
  if (version === undefined) throw wrongJava(`${java} could not be run (${error?.message ?? 'it gave no version'})`);
  return version;
}

/** The path of JDK 25's `java`, taken from `JAVA_HOME` or else from `PATH`. Throws for any other release. */
export function findJava25(): string {
  const home = process.env.JAVA_HOME;
  const java = home ? path.join(home, 'bin', 'java') : 'java';
  const version = javaVersion(java);
  if (version.split('.')[0] !== REQUIRED_RELEASE) throw wrongJava(`${java} is version ${version}`);
  return java;
}

function wrongJava(problem: string): Error {
  return new Error(`JDK ${REQUIRED_RELEASE} is needed, but ${problem}. Set JAVA_HOME to a JDK ${REQUIRED_RELEASE}.`);
}
