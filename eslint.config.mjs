import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, lowest first. A folder may import only from the rows above its own. */
const LAYERS = [
  ['lite'],
  ['io'],
  ['checksum', 'format'],
  ['inflate', 'deflate'],
  ['gzip'],
  ['codec'],
  ['async', 'pako'],
  ['zip', 'seek', 'transfer'],
  ['jar', 'parallel'],
  ['node', 'worker'],
  ['cli', 'conformance'],
];
/** No folder may import this one, which is a second, smaller library. */
const STANDS_APART = 'lite';
const NODE_ONLY = ['node', 'cli', 'conformance'];

function layerRules(folder, level) {
  const forbidden = [STANDS_APART, ...LAYERS.slice(level).flat()].filter((other) => other !== folder);
  const portable = !NODE_ONLY.includes(folder);
  const patterns = [
    { regex: `^(\\.\\./)+(${[...forbidden, 'index\\.js'].join('|')})(/|$)`, message: 'Imports point one way.' },
    {
      regex: portable ? '^[^.]' : '^(?!\\.|node:)',
      message: 'No dependencies, and node: only in the folders for Node.',
    },
    { regex: '/gzip/gzip-parser\\.js$', message: 'Only gzip/ drives the parser: use GzipDecoder.' },
  ];
  return {
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': [
        'error',
        'WebAssembly',
        'DecompressionStream',
        ...(portable ? ['Buffer', 'process'] : []),
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'build', 'coverage'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['spec/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  // These enums group an RFC's constants, some of which happen to be equal.
  { files: ['src/format/**'], rules: { '@typescript-eslint/no-duplicate-enum-values': 'off' } },
  LAYERS.flatMap((folders, level) => folders.map((folder) => layerRules(folder, level))),
  {
    files: ['src/conformance/explain/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(?!\\./[\\w-]+\\.js$|\\.\\./manifest\\.js$)',
              message: "The kit's reader judges the library, so it shares no code with it, or with node:zlib.",
            },
          ],
        },
      ],
    },
  },
);
