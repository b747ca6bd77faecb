/**
 * The API of pako 1 and 2, for packages that import pako and that you cannot edit.
 * @module jinflate/pako
 */
export * from './api.js';
/** All of this entry, as one object. */
export * as default from './api.js';
