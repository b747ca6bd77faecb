/**
 * The API of pako 1 and 2, for packages that import pako and that you cannot edit.
 * @module jinflate/pako
 */
export * from './api.js';
// attw does not look through `export *`, and would take the default for the only export.
export { inflate } from './api.js';
/** All of this entry, as one object. */
export * as default from './api.js';
