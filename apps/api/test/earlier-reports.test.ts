import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig, restore } from '../src';
import { createDatabase, startTestService } from './support/service';

const RELEASE = join(__dirname, 'fixtures/release-0.1.0');
const { eventId, sessionId, reportId } = JSON.parse(readFileSync(join(RELEASE, 'expected.json')));

test('results of an earlier release keep their timers, and new wording makes no new revision', async () => {
  const databaseUrl = await createDatabase();
  await restore(loadConfig({ databaseUrl }, {}), join(RELEASE, 'backup.zip'));
  const service = await startTestService({ databaseUrl, threads: 1 });
  try {
    const { api } = await service.visitor().signIn('organiser@event.example');
    await api.updateEvent({ eventId, body: { timers: { T5: 2 } } });
    const { report } = await (
      await api.previewSessionReport({ sessionId, query: { format: 'json' } })
    ).json();
    expect(report.event.timers.T5).toBe(5);
    expect(report.basis).not.toHaveProperty('rules');
    expect(JSON.stringify(report)).not.toMatch(/our copy/i);
    expect((await api.signSessionReport({ sessionId })).id).toBe(reportId);
  } finally {
    await service.stop();
  }
});
