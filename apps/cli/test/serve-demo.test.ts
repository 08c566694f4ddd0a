import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './cli';
import { launch } from './served';

const data = scratchFolder();

test('serve --demo opens on a half-run event, apart from real data, with a way in for each role', async () => {
  const service = await launch(['serve', '--demo', '--data', data, '--port', '0'], {
    env: { DATABASE_URL: 'postgresql://127.0.0.1/never-opened' },
  });
  try {
    const person = service.visitor();
    const accounts = await person.api.listDemoAccounts();
    expect([...new Set(accounts.map(({ role }) => role))]).toEqual([
      'organiser',
      'company_admin',
      'tester',
      'observer',
    ]);
    const { memberships } = await person.api.enterDemo({ body: { userId: accounts[0].id } });
    const { items } = await person.api.listSessions({ eventId: memberships[0].event.id });
    expect(new Set(items.map(({ results }) => results.review))).toEqual(
      new Set(['approved', 'disputed', 'open']),
    );
    expect(
      items.filter(({ results }) => results.verdicts.NO > 0).map(({ devices }) => devices[0].name),
    ).toEqual(['Cedar Dongle', 'Cedar Dongle']);
    expect(items.filter(({ status }) => status === 'proposed')).toHaveLength(1);
    const { coverage, simulated } = await person.api.getAnonymousTotals({ eventId: memberships[0].event.id });
    expect([coverage.sessions, simulated.verdicts.NO, simulated.kpis[4].pooled.n > 0]).toEqual([3, 1, true]);
    expect([service.setupUrl, existsSync(join(data, 'postgres'))]).toEqual([undefined, false]);
  } finally {
    await service.end();
  }
});
