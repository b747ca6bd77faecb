/** What the command needs of the process that it runs in. */
export interface Host {
  stdin: number;
  stdout: number;
  stderr: number;
  version: string;
  licensePath: string;
  /** The width of one of those three descriptors, or `undefined` if it is not a terminal. */
  terminalColumns(fd: number): number | undefined;
}
