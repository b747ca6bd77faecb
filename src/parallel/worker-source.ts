/**
 * The text of `jinflate/worker`, which the build puts here. A file's URL would depend on the bundler and on where the
 * bundle ends up, and a function's text on the minifier. A string depends on neither.
 */
export const WORKER_SOURCE: string = '';
