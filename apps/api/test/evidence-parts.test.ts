import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { Client } from 'pg';
import { applyMigrations, shippedMigrations } from '../src/platform/database/migrate';
import { FairShares } from '../src/platform/threads/fair-shares';
import { pack, unpack } from '../src/testing/storage/packing';
import { createDatabase } from './support/service';

test('packed audio unpacks to the same bytes, at full scale and at any length', () =>
  fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 200 }), async (random) => {
      // The silence makes it worth packing.
      const bytes = Buffer.concat([Buffer.from('0080ff7fff7f0080', 'hex'), Buffer.alloc(2000), random]);
      const packed = await pack(bytes, 'stereo');
      expect([packed.packing, await unpack(packed)]).toEqual(['stereo', bytes]);
    }),
    { seed: 1, numRuns: 50 },
  ));

test('shares go to whoever has least, and only its own excess refuses a party', async () => {
  const shares = new FairShares({ atOnce: 3, each: 2, inHand: 3 }, 'logs');
  const started = [];
  const settle = () => new Promise((resolve) => setImmediate(resolve));
  const run = (party) =>
    shares.run(party, () => new Promise((end, fail) => started.push({ party, end, fail })));
  const parties = () => started.map(({ party }) => party).join('');

  const runs = [...'aaabbc'].map(run);
  await expect(run('a')).rejects.toMatchObject({ status: 429 });
  await settle();
  expect(parties()).toBe('aab');
  started[0].fail(new Error('Unreadable'));
  await expect(runs[0]).rejects.toThrow('Unreadable');
  await settle();
  expect(parties()).toBe('aabc');
  for (let next = 1; next < 6; next++) {
    started[next].end();
    await settle();
  }
  expect(parties()).toBe('aabcab');
});

test('an MSD pair of an earlier release keeps its sides, and each side learns who pasted it', async () => {
  const client = new Client({ connectionString: await createDatabase() });
  await client.connect();
  try {
    const shipped = shippedMigrations();
    const ours = shipped.findIndex(({ name }) => name.endsWith('_evidence_storage'));
    await applyMigrations(client, shipped.slice(0, ours));
    const [event, session, alder, birch, ann, bob] = Array.from({ length: 6 }, () => randomUUID());
    // As a replica, the rows need no event and no session to point to.
    await client.query(`
      SET session_replication_role = replica;
      INSERT INTO "Membership" VALUES ('${ann}', '${event}', '${alder}', 'tester'), ('${bob}', '${event}', '${birch}', 'tester');
      INSERT INTO "MsdComparison" (id, "sessionId", "sentHex", "receivedHex", key, "secondKey", author, "companyId", at) VALUES
        (gen_random_uuid(), '${session}', 'AA', 'BB', 'first', 'second', 'PSAP tester', '${birch}', '2026-10-13 09:00Z'),
        (gen_random_uuid(), '${session}', 'CC', NULL, 'third', NULL, 'IVS tester', '${alder}', '2026-10-13 09:10Z');
      INSERT INTO "AuditEntry" ("eventId", "sessionId", "userId", author, action, detail, at) VALUES
        ('${event}', '${session}', '${bob}', 'PSAP tester', 'msd.added', '{"receivedHex": "BB"}', '2026-10-13 09:00Z'),
        ('${event}', '${session}', '${ann}', 'IVS tester', 'msd.added', '{"sentHex": "AA"}', '2026-10-13 09:05Z')`);
    await applyMigrations(client, shipped.slice(0, ours + 1));
    expect((await client.query('SELECT * FROM "MsdComparison" ORDER BY at')).rows).toMatchObject([
      {
        ...{ sentHex: 'AA', receivedHex: 'BB', pairedBy: 'PSAP tester' },
        sentPaste: { author: 'IVS tester', companyId: alder, at: '2026-10-13T09:05:00.000Z' },
        receivedPaste: { author: 'PSAP tester', companyId: birch },
      },
      { sentPaste: { key: 'third', companyId: alder }, receivedPaste: null, pairedBy: null },
    ]);
  } finally {
    await client.end();
  }
});
