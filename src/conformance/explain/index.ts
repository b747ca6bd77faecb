export { decode, type Decoded, fieldThatMakes } from './decode.js';
export { describeField, describeFinding, listAsJson, listAsText, type Listing } from './listing.js';
export type { Field, Finding } from './reader.js';
export { type Input, isFinding, makesInvalid, readStream, type Summary } from './stream.js';
