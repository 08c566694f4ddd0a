// Writes docs/catalog.schema.json. Run it with `npm run catalog-schema`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { catalogJsonSchema } from '#catalog';

writeFileSync(
  join(__dirname, '../docs/catalog.schema.json'),
  `${JSON.stringify(catalogJsonSchema(), null, 2)}\n`,
);
