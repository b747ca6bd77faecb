import type { Name } from './attribute-name.js';

// Only a type. With `export type`, the reference would leave out the class's constructor and constants.
export { Name as AttributeName };
export { Attributes } from './attributes.js';
export type { JarFileArguments } from './jar-contents.js';
export { JarEntry } from './jar-entry.js';
export { JarInputStream } from './jar-input-stream.js';
export { JarOutputStream } from './jar-output-stream.js';
export { Manifest } from './manifest.js';
export { JarException } from './jar-exception.js';
export { JarFile } from './jar-file.js';
