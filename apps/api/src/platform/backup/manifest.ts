import { createHash } from 'node:crypto';
import { Transform } from 'node:stream';
import { z } from 'zod';

export const MANIFEST_FILE = 'manifest.json';

/** A backup is a zip of this manifest and each table in PostgreSQL's COPY text format. */
export const manifest = z.object({
  format: z.literal('ecall-interop backup'),
  formatVersion: z.literal(1),
  createdAt: z.string(),
  /** The migrations that the database had. Restoring applies these, loads the rows, then applies any later ones. */
  migrations: z.array(z.string()).min(1),
  tables: z.array(
    z.object({ name: z.string(), columns: z.array(z.string()), rows: z.number(), sha256: z.string() }),
  ),
  /** The coding profiles in the data folder. */
  profiles: z.array(z.looseObject({ name: z.string() })),
});
export type Manifest = z.infer<typeof manifest>;

export const tableFile = (name: string): string => `tables/${name}.copy`;

/** Passes bytes through, and at their end tells their SHA-256. */
export function hashing(done: (sha256: string) => void): Transform {
  const hash = createHash('sha256');
  return new Transform({
    transform(chunk: Buffer, _, next) {
      hash.update(chunk);
      next(null, chunk);
    },
    flush(next) {
      done(hash.digest('hex'));
      next();
    },
  });
}
