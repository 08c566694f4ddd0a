const { readdirSync } = require('node:fs');
const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const reactHooks = require('eslint-plugin-react-hooks');
const tseslint = require('typescript-eslint');

// The way data takes. A library imports only those before it.
const LIBRARIES = [
  'errors',
  'package',
  'whole-file',
  'tabular',
  'catalog',
  'test-run',
  'msd',
  'kpi',
  'totals',
  'forms',
  'schedule',
  'wav',
  'modem',
  'channel',
  'sip-message',
  'ng-ecall',
  'endpoints',
  'judge',
  'simulation',
  'sip',
  'recording',
  'report',
  'contract',
];

// The API's areas, and the parts of each. An area or a part imports only those before it.
const AREAS = {
  platform: [
    ...['time', 'heap', 'line-config', 'secret-setting', 'config', 'log', 'database', 'domain-events'],
    ...['http', 'live', 'threads', 'jobs', 'backup', 'status', 'web'],
  ],
  access: ['audit', 'auth', 'policy', 'people'],
  setup: ['catalogs', 'devices', 'events', 'catalog-changes', 'profiles'],
  testing: ['sessions', 'runs', 'storage', 'evidence', 'calls', 'recordings', 'review'],
  planning: ['bookings', 'plans', 'partners', 'calendar', 'queue'],
  simulation: ['orders', 'lines', 'simulators'],
  results: ['board', 'reports'],
};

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

const API = 'apps/api/src';
const areaRules = Object.entries(AREAS).flatMap(([area, parts], floor) => {
  const unlisted = readdirSync(`${__dirname}/${API}/${area}`).find(
    (entry) => !parts.includes(entry.replace(/\.ts$/, '')),
  );
  if (unlisted) throw new Error(`Give ${API}/${area}/${unlisted} its place in AREAS, in eslint.config.js.`);
  const above = [...Object.keys(AREAS).slice(floor + 1), 'demo', 'server', 'worker', 'middleware', 'index'];
  const laterArea = {
    regex: `^(\\.\\./)+(${[...above, '(app|core)\\.module'].join('|')})(/|$)|^(\\.\\./)*\\.\\.$|^#api$`,
    message: 'An area imports only those before it. To move a later one, raise a domain event.',
  };
  return parts.flatMap((part, index) => {
    const later = parts.slice(index + 1).join('|');
    const laterPart = (up) => ({
      regex: `^(${up}|(\\.\\./)+${area}/)(${later})(/|$)`,
      message: `A part of ${area} imports only those before it.`,
    });
    const rules = (up) => restrict(throughTheDoor, laterArea, ...(later ? [laterPart(up)] : []));
    return [
      { files: [`${API}/${area}/${part}.ts`], rules: rules('\\./') },
      { files: [`${API}/${area}/${part}/**`], rules: rules('(\\.\\./)+') },
    ];
  });
});

const sqlRule = {
  files: [`${API}/**`],
  ignores: [
    '**/*.queries.ts',
    `${API}/platform/backup/**`,
    `${API}/platform/database/{migrate,open-database,embedded-postgres,database}.ts`,
    `${API}/platform/jobs/tickets.ts`,
  ],
  rules: {
    'no-restricted-syntax': [
      'error',
      ...[
        'MemberExpression[property.name=/^\\$(query|execute)Raw/]',
        'MemberExpression[object.name="Prisma"][property.name=/^(sql|raw)$/]',
        'CallExpression[callee.property.name="query"]',
      ].map((selector) => ({ selector, message: 'Use Prisma, or put the SQL in a *.queries.ts file.' })),
    ],
  },
};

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
  areaRules,
  sqlRule,
);
