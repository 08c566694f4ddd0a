import { readFileSync } from 'node:fs';
import { defaultClientConditions, defineConfig, type Plugin, runnerImport } from 'vite';

const conditions = ['ecall-source', ...defaultClientConditions];

const DEFINITION = /^(export )?(abstract |async )?(class|const|enum|function|let|var)\b/m;

/** Works out the routes' addresses now, so that a page that only calls them loads no schemas and no zod. */
const addresses: Plugin = {
  name: 'addresses',
  async load(id) {
    if (!id.endsWith('/libs/contract/src/addresses.ts')) return undefined;
    const { module } = await runnerImport<{ addresses: object }>(id, {
      environments: { inline: { resolve: { conditions } } },
    });
    return `export const addresses = ${JSON.stringify(module.addresses)};`;
  },
};

/**
 * The bundler puts all that anyone takes from an index into the first script that imports it. With an index of its
 * own, each file brings only what it names. An `export *` is searched whole, unless the name is also exported by name.
 */
const ownIndexes: Plugin = {
  name: 'own-indexes',
  apply: 'build',
  enforce: 'pre',
  resolveId: {
    filter: { id: /^(@mantine\/(core|hooks|notifications)|#[\w-]+)$/ },
    async handler(source, importer = '', options) {
      const index = await this.resolve(source, importer, options);
      // Two copies of a class or a store would be strangers to each other.
      if (!index || DEFINITION.test(readFileSync(index.id, 'utf8'))) return index;
      return { id: `${index.id}?for=${Buffer.from(importer).toString('hex')}`, moduleSideEffects: false };
    },
  },
};

/** Every dialog imports the scroll area, which takes one small hook from a 15 kB file. It gets a copy with only that. */
const ownHook: Plugin = {
  name: 'own-hook',
  apply: 'build',
  enforce: 'pre',
  resolveId: {
    filter: { id: /^@floating-ui\/react$/ },
    async handler(source, importer = '', options) {
      const file = importer.includes('/ScrollArea/') && (await this.resolve(source, importer, options));
      return file ? { id: `${file.id}?for=scroll-area`, moduleSideEffects: false } : undefined;
    },
  },
};

/** Names every script in the page, where the service worker looks for what to keep. */
const scriptList: Plugin = {
  name: 'script-list',
  transformIndexHtml(_, { bundle = {} }) {
    const scripts = Object.keys(bundle).filter((name) => name.endsWith('.js'));
    const content = scripts.map((name) => `/${name}`).join(' ');
    return [{ tag: 'meta', attrs: { name: 'scripts', content }, injectTo: 'head' }];
  },
};

export default defineConfig({
  resolve: { conditions },
  plugins: [addresses, ownIndexes, ownHook, scriptList],
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    cssCodeSplit: false,
    chunkSizeWarningLimit: 700,
    reportCompressedSize: false,
    rolldownOptions: {
      // The component library's "use client" means nothing without server rendering.
      onwarn: (warning, warn) => warning.code !== 'MODULE_LEVEL_DIRECTIVE' && warn(warning),
      experimental: { lazyBarrel: true },
      treeshake: { moduleSideEffects: [{ test: /\/libs\/[^/]+\/src\//, sideEffects: false }] },
    },
    license: { fileName: 'licenses.txt' },
  },
});
