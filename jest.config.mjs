import { ENTRIES } from './tools/package/entries.cjs';

// In UTC, a local time that is taken for universal would pass. The traces of ZipOutputStream are recorded in this zone.
process.env.TZ = 'America/New_York';

export default {
  roots: ['<rootDir>/spec', '<rootDir>/src'],
  testMatch: ['**/*.spec.ts'],
  testTimeout: 60_000,
  // Jest would leave one core idle, which is half of a small machine.
  maxWorkers: '100%',
  reporters: ['default', ...(process.env.JEST_SUMMARY ? ['<rootDir>/tools/package/jest-summary.mjs'] : [])],
  transform: {
    // Transpile only: `tsc` checks the source, and the specs need no types.
    '\\.ts$': ['ts-jest', { tsconfig: { isolatedModules: true, module: 'CommonJS', target: 'ES2022', rootDir: '.' } }],
  },
  moduleNameMapper: {
    ...Object.fromEntries(ENTRIES.map(({ specifier, index }) => [`^${specifier}$`, `<rootDir>/src/${index}.ts`])),
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  // A global is slow to reach from Jest's sandbox.
  sandboxInjectedGlobals: [
    'Math',
    'Number',
    'Object',
    'Array',
    'ArrayBuffer',
    'Uint8Array',
    'Symbol',
    'Promise',
    'Infinity',
  ],
  // Counting makes the suite take half as long again.
  collectCoverage: Boolean(process.env.CI),
  collectCoverageFrom: ['src/**/*.ts'],
  coverageReporters: ['text'],
  coverageThreshold: { global: { branches: 95 }, './src/inflate/': { branches: 95 }, './src/gzip/': { branches: 95 } },
};
