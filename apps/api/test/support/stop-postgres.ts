import { rmSync } from 'node:fs';

export default async function stopPostgres() {
  if (!globalThis.testPostgres) return;
  const { folder, server } = globalThis.testPostgres;
  delete globalThis.testPostgres;
  await server.stop();
  rmSync(folder, { recursive: true, force: true });
}
