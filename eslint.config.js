const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const reactHooks = require('eslint-plugin-react-hooks');
const tseslint = require('typescript-eslint');

// The way data takes. A library imports only those before it.
const LIBRARIES = [
  'errors',
  'package',
  'tabular',
  'catalog',
  'test-run',
  'msd',
  'kpi',
  'forms',
  'schedule',
  'wav',
  'modem',
  'channel',
  'endpoints',
  'judge',
  'simulation',
  'sip',
  'recording',
  'report',
  'contract',
];

// The web app bundles these.
const BROWSER_SAFE = ['errors', 'catalog', 'test-run', 'msd', 'kpi', 'contract'];

const restrict = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const throughTheDoor = {
  regex: '(^|/)libs/|^(\\.\\./)+[a-z-]+/src/',
  message: "Import a library as '#name'.",
};
const noPrisma = { regex: '^@prisma/|/generated/', message: 'Only apps/api knows Prisma.' };

const libraryRules = LIBRARIES.map((name, index) => ({
  files: [`libs/${name}/src/**`],
  rules: restrict(
    throughTheDoor,
    noPrisma,
    { regex: '^@nestjs/|/apps/|^#api$', message: 'Libraries are plain TypeScript.' },
    { regex: `^#(${LIBRARIES.slice(index).join('|')})$`, message: 'A library imports only those before it.' },
    ...(BROWSER_SAFE.includes(name)
      ? [{ regex: '^node:', message: 'This library also runs in the browser.' }]
      : []),
  ),
}));

module.exports = defineConfig(
  { ignores: ['dist', 'data', 'coverage', 'apps/api/src/generated'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: { process: 'readonly', console: 'readonly', __dirname: 'readonly' },
    },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['{apps,libs}/*/src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: __dirname } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'max-lines': ['error', { max: 400, skipBlankLines: true, skipComments: true }],
    },
  },
  { files: ['apps/api/src/**'], rules: restrict(throughTheDoor) },
  { files: ['apps/{cli,web}/src/**'], rules: restrict({ ...throughTheDoor, regex: '(^|/)libs/' }, noPrisma) },
  {
    files: ['apps/web/src/**'],
    extends: [reactHooks.configs.flat.recommended],
    // No other package imports the web app, and its components and hooks infer their types.
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' },
  },
  { files: ['apps/web/public/*.js'], rules: { 'no-undef': 'off' } },
  libraryRules,
);
