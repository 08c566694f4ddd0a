import { defaultClientConditions, defineConfig } from 'vite';

export default defineConfig({
  resolve: { conditions: ['ecall-source', ...defaultClientConditions] },
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    // One script, so that every page opens once the network has dropped.
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
    // The component library's "use client" means nothing without server rendering.
    rolldownOptions: {
      onwarn: (warning, warn) => warning.code !== 'MODULE_LEVEL_DIRECTIVE' && warn(warning),
    },
    license: { fileName: 'licenses.txt' },
  },
});
