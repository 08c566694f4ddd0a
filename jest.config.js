const swc = {
  jsc: {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  },
  module: { type: 'commonjs' },
};

// Published as ES modules only, which jest cannot require.
const esmPackages = [
  'jose',
  '@libpdf',
  '@noble',
  '@scure',
  'fontkit',
  'restructure',
  'linebreak',
  'unicode-[a-z]+',
  'dfa',
  'png-js',
  'brotli',
];

// Named one by one, because packages have '#' imports of their own.
const libraries = require('node:fs').readdirSync(`${__dirname}/libs`);

const common = {
  transform: { '\\.(ts|m?js)$': [`${__dirname}/tools/jest-transform.js`, swc] },
  transformIgnorePatterns: [`/node_modules/(?!(${esmPackages.join('|')})/)`],
  moduleNameMapper: { [`^#(${libraries.join('|')})$`]: '<rootDir>/libs/$1/src/index.ts' },
  roots: ['<rootDir>/apps', '<rootDir>/libs'],
  // Global look-ups are slow in jest's sandbox, and signal processing makes millions of them.
  sandboxInjectedGlobals: ['Math'],
};

module.exports = {
  testTimeout: 120_000,
  // One more than two cores can run, as tests on a SIP line mostly wait for the wall clock.
  maxWorkers: 3,
  projects: [
    { ...common, displayName: 'libs', testMatch: ['<rootDir>/libs/*/test/**/*.test.ts'] },
    { ...common, displayName: 'cli', testMatch: ['<rootDir>/apps/cli/test/**/*.test.ts'] },
    {
      ...common,
      displayName: 'api',
      testMatch: ['<rootDir>/apps/api/test/**/*.test.ts'],
      globalSetup: '<rootDir>/apps/api/test/support/start-postgres.ts',
      globalTeardown: '<rootDir>/apps/api/test/support/stop-postgres.ts',
    },
    {
      ...common,
      displayName: 'browser',
      testMatch: ['<rootDir>/apps/web/test/**/*.test.ts'],
      globalSetup: '<rootDir>/apps/web/test/support/set-up.ts',
      globalTeardown: '<rootDir>/apps/api/test/support/stop-postgres.ts',
    },
  ],
};
