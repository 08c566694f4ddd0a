import { createHash } from 'node:crypto';
import { mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface SpooledFile {
  path: string;
  sha256: string;
}

/** Keeps content that is too large for memory in a private temporary file, for as long as `use` takes. */
export async function spooled<Result>(
  chunks: AsyncIterable<Uint8Array>,
  use: (file: SpooledFile) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'ecall-upload-'));
  try {
    const path = join(folder, 'upload');
    const hash = createHash('sha256');
    const file = await open(path, 'w');
    try {
      for await (const chunk of chunks) {
        hash.update(chunk);
        await file.appendFile(chunk);
      }
    } finally {
      await file.close();
    }
    return await use({ path, sha256: hash.digest('hex') });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
