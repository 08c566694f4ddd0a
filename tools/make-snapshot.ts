// `npm run snapshot`, before a release: stores a backup of a small event, with what the API said of it,
// for apps/api/test/earlier-releases.test.ts to open in every later release.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { backup, loadConfig, startService } from '#api';
import { VERSION } from '#package';
import { shippedMigrations } from '../apps/api/src/platform/database/migrate';
import { approve, fail, pass } from '../apps/api/test/support/event';
import { key, visitor } from '../apps/api/test/support/service';
import { setUp } from '../apps/cli/test/served';

const folder = join(__dirname, '../apps/api/test/fixtures', `release-${VERSION}`);
// EN 15722:2020, Annex A.3
const MSD = '0324101A01C614A2873C52ABA870010010089AF166285C59A4C86408FE29C16C01054010F010';

async function main(): Promise<void> {
  const dataDir = mkdtempSync(join(tmpdir(), 'ecall-snapshot-'));
  const config = loadConfig({ dataDir, port: 0, logLevel: 'error' }, {});
  const service = await startService(config);
  try {
    const { eventId, organiser, alder, birch, sessionIds } = await setUp(
      { ...service, visitor: () => visitor(service.url) },
      2,
    );
    const [sessionId, disputedId] = sessionIds;
    const sheet = { sessionId, technology: 'GSM' };
    await pass(alder, sessionId, 'TD_BAS_01');
    await fail(birch, sessionId, 'TD_BAS_03');
    await alder.admin.finished(
      await alder.api.simulate({ ...sheet, body: { key: key(), testIds: ['TD_BAS_10'], recordings: false } }),
    );
    await alder.api.addComment({ sessionId, body: { key: key(), text: 'Ελληνικά, кириллица' } });
    await alder.api.addAttachment({ sessionId, query: { name: 'notes.txt' }, file: Buffer.from('notes') });
    await birch.api.addMsd({ sessionId, body: { key: key(), sent: MSD, received: MSD } });
    await birch.api.importCallLog({
      ...sheet,
      query: { name: 'calls.csv' },
      file: readFileSync(join(__dirname, '../samples/calls.csv')),
    });
    await approve(sessionId, alder, birch);
    const { id: reportId } = await alder.api.signSessionReport({ sessionId });
    await fail(birch, disputedId, 'TD_BAS_01');
    await alder.api.disputeSession({ sessionId: disputedId, body: { comment: 'The line was faulty' } });

    const session = `/api/sessions/${sessionId}`;
    const paths = [
      ...['', '/members', '/devices', '/sessions', '/audit', '/reports'].map(
        (part) => `/api/events/${eventId}${part}`,
      ),
      ...['', '/comments', '/attachments', '/msds', '/kpis'].map((part) => session + part),
      ...['TD_BAS_01', 'TD_BAS_03', 'TD_BAS_10'].map(
        (testId) => `${session}/sheets/GSM/tests/${testId}/runs`,
      ),
      `/api/sessions/${disputedId}`,
    ];
    const answers: Record<string, unknown> = {};
    for (const path of paths) answers[path] = await (await organiser.fetch(service.url + path)).json();

    const migrations = Object.fromEntries(shippedMigrations().map(({ name, checksum }) => [name, checksum]));
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, 'expected.json'),
      JSON.stringify({ eventId, sessionId, reportId, answers, migrations }),
    );
    for (const format of ['pdf', 'json']) {
      const file = await alder.api.downloadReport({ eventId, reportId, query: { format } });
      writeFileSync(join(folder, `report.${format}`), Buffer.from(await file.arrayBuffer()));
    }
    await backup(config, join(folder, 'backup.zip'));
    console.log(folder);
  } finally {
    await service.stop();
    rmSync(dataDir, { recursive: true, force: true });
  }
}

void main();
