import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

/** A folder of core imports only those before it. */
const CORE = [
  'base',
  'xml',
  'soap',
  'hl7',
  'dicom',
  'tls',
  'xua',
  'metadata',
  'catalog',
  'store',
  'cache',
  'plugins',
  'client',
  'actors',
  'validate',
  'testkit',
  'demo',
  'load',
  'inspect',
];
const FRONT_PACKAGES = ['hono', '@hono/*', 'commander', 'prom-client'];

function forbid(files, folders, packages) {
  const patterns = [
    { regex: `^(\\.\\./)+(${folders.join('|')})/`, message: 'Imports point one way: see docs/architecture.md.' },
    ...(packages.length > 0 ? [{ group: packages, message: 'This layer must not know that package.' }] : []),
  ];
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const nodeGlobals = [
  'Buffer',
  'FormData',
  'Response',
  'URL',
  'URLSearchParams',
  'console',
  'fetch',
  'process',
  'structuredClone',
];

export default defineConfig(
  { ignores: ['dist', '.tap', '.ci/node_modules', 'data'] },
  js.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: { globals: Object.fromEntries(nodeGlobals.map((name) => [name, 'readonly'])) },
  },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  ...CORE.map((folder, index) =>
    forbid(`core/${folder}/**`, [...CORE.slice(index + 1), 'workers', 'apps', 'bench'], [...FRONT_PACKAGES, 'piscina']),
  ),
  forbid('workers/**', ['apps', 'bench'], FRONT_PACKAGES),
  forbid('apps/server/**', ['cli', 'bench'], ['commander']),
  forbid('apps/console/**', ['cli', 'server', 'workers', 'bench'], ['commander']),
);
