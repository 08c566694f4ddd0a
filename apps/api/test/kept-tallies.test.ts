import { CatalogSet, currentCatalog } from '#catalog';
import { Tallies } from '../src/results/board/tallies';

const eventWith = (tests) => ({
  id: 'event',
  kpiThresholds: [],
  catalogUses: tests[0].title,
  catalogs: new CatalogSet([{ hash: '', technologies: [], catalog: { ...currentCatalog, tests } }]),
});
const [description] = currentCatalog.tests;
const event = eventWith([description]);

const options = { 'in-band': { thresholds: [], definitions: [] } };

const device = (name, company = name) => ({ id: name, simulated: false, company: { id: company } });

const sessions = [0, 1, 2, 3, 4, 5].map((n) => ({
  devices: [device(`ivs ${n}`), device(`psap ${n}`)],
  digest: {
    id: `session ${n}`,
    touched: 1,
    settledAt: n,
    results: [{ test: description, standing: 'OK', simulated: false }],
    calls: [],
  },
}));

const firstFailed = (changes) => {
  const [{ devices, digest }, ...others] = sessions;
  const results = [{ ...digest.results[0], standing: 'NO' }];
  return [{ devices, digest: { ...digest, results, ...changes } }, ...others];
};

const nowSimulated = sessions.map(({ digest, devices: [ivs, psap] }) => ({
  digest,
  devices: [{ ...ivs, simulated: true }, psap],
}));

const totalsOf = (tallies, now) =>
  tallies.of({ event, ...now, devices: now.sessions.flatMap(({ devices }) => devices) }, options);

test.each([
  ['a session was corrected and approved again', { sessions: firstFailed({ touched: 2 }) }],
  ["another session has taken one's place", { sessions: firstFailed({ id: 'another' }) }],
  ['the event has changed', { sessions, event: eventWith([{ ...description, title: 'Renamed' }]) }],
  ['the devices have changed', { sessions: nowSimulated }],
])('the kept tally is not used once %s', async (_, now) => {
  const tallies = new Tallies();
  const before = await totalsOf(tallies, { sessions });
  const fresh = await totalsOf(new Tallies(), now);
  expect(fresh).not.toEqual(before);
  expect(await totalsOf(tallies, now)).toEqual(fresh);
});

test('an open session counts in one answer and is not kept', async () => {
  const tallies = new Tallies();
  const open = { ...sessions[0], digest: { ...sessions[0].digest, id: 'open', settledAt: null } };
  const passes = async (all) =>
    (await tallies.of({ event, sessions: all, devices: [] }, options)).real.totals.OK;
  expect([
    await passes([...sessions, open]),
    await passes([...sessions, open]),
    await passes(sessions),
  ]).toEqual([7, 7, 6]);
});
