// Reads a whole archive through each of jinflate's zip readers, and gives the outcomes one form.
import {
  AsyncZipFile,
  AsyncZipInputStream,
  ByteArrayInputStream,
  readZip,
  type ZipEntry,
  ZipFile,
  type ZipFileOptions,
  ZipInputStream,
} from 'jinflate';

/** The entries that were read to their end, and the error that stopped the reader, if one did. */
export interface Listing {
  entries: [name: string, data: Buffer][];
  error?: Error;
}

type Entries = Iterable<[string, Uint8Array]> | AsyncIterable<[string, Uint8Array]>;

export type ZipReader = (bytes: Uint8Array, options?: ZipFileOptions, chunkSize?: number) => Promise<Listing>;

function listing(read: (bytes: Uint8Array, options: ZipFileOptions, chunkSize: number) => Entries): ZipReader {
  return async (bytes, options, chunkSize = 1000) => {
    const entries: Listing['entries'] = [];
    try {
      for await (const [name, data] of read(bytes, { rules: 'unzip', ...options }, chunkSize))
        entries.push([name, Buffer.from(data)]);
      return { entries };
    } catch (error) {
      return { entries, error: error as Error };
    }
  };
}

async function* chunksOf(bytes: Uint8Array, size: number): AsyncIterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function* inOrder(zip: ZipInputStream | AsyncZipInputStream): AsyncIterable<[string, Uint8Array]> {
  for (let entry: ZipEntry | null; (entry = await zip.getNextEntry());)
    yield [entry.getName(), await zip.readAllBytes()];
}

async function* byDirectory(opening: ZipFile | Promise<AsyncZipFile>): AsyncIterable<[string, Uint8Array]> {
  const zip = await opening;
  for (const entry of zip.entries()) yield [entry.getName(), await zip.getInputStream(entry).readAllBytes()];
}

/** All follow `rules: 'unzip'` unless they are told otherwise. */
export const DIRECTORY_READERS = {
  ZipFile: listing((bytes, options) => byDirectory(new ZipFile(bytes, options))),
  AsyncZipFile: listing((bytes, options) => byDirectory(AsyncZipFile.open(bytes, options))),
  readZip: listing(readZip),
};

export const STREAM_READERS = {
  ZipInputStream: listing((bytes, options) => inOrder(new ZipInputStream(new ByteArrayInputStream(bytes), options))),
  AsyncZipInputStream: listing((bytes, options, size) =>
    inOrder(new AsyncZipInputStream(chunksOf(bytes, size), options)),
  ),
};
