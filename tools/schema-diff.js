// Prisma's schema engine as WebAssembly, since the native one is a download from outside npm.
const { readdirSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { PrismaPg } = require('@prisma/adapter-pg');
const { bindMigrationAwareSqlAdapterFactory } = require('@prisma/driver-adapter-utils');

const SCHEMA_FOLDER = join(__dirname, '../prisma');

function workingSchema() {
  return readdirSync(SCHEMA_FOLDER)
    .filter((path) => path.endsWith('.prisma'))
    .map((path) => ({ path, content: readFileSync(join(SCHEMA_FOLDER, path), 'utf8') }));
}

/** The SQL that leads from one set of schema files to another. The engine wants a database but leaves it alone. */
async function schemaDiff(from, to, connectionString) {
  const bindings = require('@prisma/schema-engine-wasm/schema_engine_bg');
  const wasm = join(dirname(require.resolve('@prisma/schema-engine-wasm')), 'schema_engine_bg.wasm');
  const { instance } = await globalThis.WebAssembly.instantiate(readFileSync(wasm), {
    './schema_engine_bg.js': bindings,
  });
  bindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();

  const adapter = bindMigrationAwareSqlAdapterFactory(
    new PrismaPg({ connectionString, allowExitOnIdle: true }),
  );
  const datamodels = to.map((file) => [file.path, file.content]);
  const engine = await bindings.SchemaEngine.new({ datamodels }, () => {}, adapter);
  const target = (files) => (files.length ? { tag: 'schemaDatamodel', files } : { tag: 'empty' });
  const filters = { externalTables: [], externalEnums: [] };
  return (await engine.diff({ from: target(from), to: target(to), script: true, exitCode: null, filters }))
    .stdout;
}

module.exports = { SCHEMA_FOLDER, schemaDiff, workingSchema };

// `node tools/schema-diff.js URL` prints the SQL for the whole schema.
if (require.main === module) schemaDiff([], workingSchema(), process.argv[2]).then(console.log);
