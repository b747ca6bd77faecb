// What the fuzzer's and the trace recorder's command lines have in common.

/** The value of a numeric option. */
export function wholeNumber(name: string, text: string | undefined, fallback: number): number {
  if (text !== undefined && !/^\d+$/.test(text)) throw new Error(`--${name} takes a whole number`);
  return Number(text ?? fallback);
}

/** Runs a command. Status 1 is left to mean a finding, so a failure to run is status 2. */
export function runCommand(main: () => void | Promise<void>): void {
  new Promise((resolve) => resolve(main())).catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 2;
  });
}
