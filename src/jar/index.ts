export { Attributes } from '../jar/attributes.js';
export { JarEntry } from '../jar/jar-entry.js';
export { JarInputStream } from '../jar/jar-input-stream.js';
export { Manifest } from '../jar/manifest.js';
