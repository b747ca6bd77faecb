// Decides which CommonJS file holds each module. Loading is much of a cold start, and it costs by the file as well as
// by the byte. So the common jobs each get a few files that hold little else, and the rest is in a few large ones.
import path from 'node:path';

const DECODE = ['codec/gunzip', 'codec/inflate', 'codec/decompress'];
const ENCODE = ['codec/compress'];
const READ_ZIP = ['zip/reading/read-zip'];
const WRITE_ZIP = ['zip/writing/write-zip'];

/**
 * A chunk takes a list of modules with all that they import, or of two lists what both import, less what the chunks
 * above it have. So no chunk needs a later one.
 */
const CHUNKS = {
  core: [DECODE, ENCODE],
  decode: [DECODE],
  encode: [ENCODE],
  'gzip-input-stream': [['gzip/gzip-input-stream', 'io/byte-array-input-stream']],
  'zip-common': [READ_ZIP, WRITE_ZIP],
  'read-zip': [READ_ZIP],
  'write-zip': [WRITE_ZIP],
  optimal: [['deflate/optimal/optimal-level']],
};

/** Any other module goes by its folder of src/: in one of these chunks, or else in one that is named for the folder. */
const FOLDERS = {
  streams: ['io', 'checksum', 'format', 'inflate', 'deflate', 'gzip', 'codec', 'async', 'seek', 'transfer'],
  'zip-classes': ['zip', 'jar'],
};

const ROOT = path.resolve('dist/esm');

function listedChunks(getModuleInfo) {
  const withImports = (modules) => {
    const ids = new Set(modules.map((module) => path.join(ROOT, `${module}.js`)));
    for (const id of ids) {
      if (!getModuleInfo(id)) throw new Error(`chunks.mjs lists ${id}, which no entry imports`);
      for (const imported of getModuleInfo(id).importedIds) ids.add(imported);
    }
    return ids;
  };
  const chunks = new Map();
  for (const [name, lists] of Object.entries(CHUNKS)) {
    const [first, second = first] = lists.map(withImports);
    for (const id of first) if (second.has(id) && !chunks.has(id)) chunks.set(id, name);
  }
  return chunks;
}

/** Makes rollup's `manualChunks`. An index stays in its entry's own file. */
export function chunker() {
  let listed;
  return (id, { getModuleInfo }) => {
    if (path.basename(id) === 'index.js') return undefined;
    listed ??= listedChunks(getModuleInfo);
    const [folder] = path.relative(ROOT, id).split(path.sep);
    return listed.get(id) ?? Object.keys(FOLDERS).find((name) => FOLDERS[name].includes(folder)) ?? folder;
  };
}
