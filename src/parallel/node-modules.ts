// Node's modules, reached with no import for a browser's bundler to trip over. Other engines give `undefined`.
// `getBuiltinModule` came in Node 20.16, so the CommonJS build falls back on `module.require`.

export function nodeThreads(): typeof import('node:worker_threads') | undefined {
  return globalThis.process?.getBuiltinModule?.('node:worker_threads');
}

export function nodeOs(): typeof import('node:os') | undefined {
  return globalThis.process?.getBuiltinModule?.('node:os');
}
