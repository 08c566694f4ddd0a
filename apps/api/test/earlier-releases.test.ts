import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig, restore } from '../src';
import { shippedMigrations } from '../src/platform/database/migrate';
import { approve, pass } from './support/event';
import { createDatabase, startTestService } from './support/service';

// Made by `npm run snapshot`. The accounts and the signing key in them were made for this test alone.
const FIXTURES = join(__dirname, 'fixtures');

describe.each(readdirSync(FIXTURES).filter((name) => name.startsWith('release-')))(
  'what %s stored',
  (release) => {
    const file = (name) => readFileSync(join(FIXTURES, release, name));
    const { eventId, sessionId, reportId, answers, migrations } = JSON.parse(file('expected.json'));
    let service, organiser;

    beforeAll(async () => {
      const databaseUrl = await createDatabase();
      await restore(loadConfig({ databaseUrl }, {}), join(FIXTURES, release, 'backup.zip'));
      service = await startTestService({ databaseUrl });
      organiser = await service.visitor().signIn('organiser@event.example');
    });
    afterAll(() => service.stop());

    test('reads as it did then', async () => {
      for (const [path, answer] of Object.entries(answers)) {
        expect({ [path]: await (await organiser.fetch(service.url + path)).json() }).toMatchObject({
          [path]: answer,
        });
      }
    });

    test.each(['pdf', 'json'])('keeps its %s report to the byte, and still trusts it', async (format) => {
      const stored = await organiser.api.downloadReport({ eventId, reportId, query: { format } });
      expect(Buffer.from(await stored.arrayBuffer()).equals(file(`report.${format}`))).toBe(true);
      expect(await organiser.api.verifyReport({ file: file(`report.${format}`) })).toMatchObject({
        valid: true,
        trusted: true,
        status: 'current',
      });
    });

    test('takes new results', async () => {
      const vendors = await Promise.all(
        ['alder', 'birch'].map((name) => service.visitor().signIn(`${name}.admin@people.example`)),
      );
      await pass(vendors[0], sessionId, 'TD_BAS_04');
      expect((await approve(sessionId, ...vendors)).review).toBe('approved');
    });

    test('was made by migrations that nobody has edited since', () => {
      expect(
        Object.fromEntries(shippedMigrations().map(({ name, checksum }) => [name, checksum])),
      ).toMatchObject(migrations);
    });
  },
);
