export interface Entry {
  /** What users import: `jinflate/node`. */
  specifier: string;
  /** Its folder in src/ and in each build: `node`. The main entry's is empty. */
  folder: string;
  /** Its module there, without an extension: `node/index`. */
  index: string;
}

export const ENTRIES: Entry[];
