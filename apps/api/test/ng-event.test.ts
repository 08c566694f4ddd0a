import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { verifyReport } from '#report';
import { testWith, workbench } from '../../../libs/report/test/tools';
import { approve, openEvent, pass, startEvent } from './support/event';
import { addDeviceOn, NG, simulateOn } from './support/ng-event';
import { key, refusal } from './support/service';

const { folder, exec, onPdf, textOf } = workbench();
const sample = (name) => readFileSync(join(__dirname, '../../../samples', `${name}.csv`));
const figures = (kpis) => kpis.map(({ kpi, n, counts }) => `${kpi}: ${counts?.successes ?? '-'}/${n}`);

let world, eventId, organiser, alder, birch;
beforeAll(async () => {
  world = await startEvent({ technologies: ['GSM'] });
  ({ eventId, organiser, alder, birch } = world);
});
afterAll(() => world.stop());

test('naming LTE brings its catalogue and tests, once, and what was left out stays out', async () => {
  const testsInScope = world.event.testsInScope.filter((id) => id !== 'TD_BAS_02');
  const switchOn = (body) => organiser.api.updateEvent({ eventId, body });
  const unknown = await refusal(switchOn({ technologies: ['GSM', 'LTE', 'TETRA'] }));
  expect(unknown.message).toContain('TETRA here. Choose from GSM, UMTS, LTE, NR');
  expect((await organiser.api.getEvent({ eventId })).catalogs).toHaveLength(1);

  await switchOn({ technologies: ['GSM', 'LTE'], testsInScope });
  const event = await switchOn({ technologies: ['GSM', 'LTE'] });
  expect(event).toMatchObject({
    technologies: ['GSM', 'LTE'],
    catalogVersion: 'ts103428-1.2.1-r2, ng-ecall-1',
    testsInScope: [...testsInScope, ...NG.tests.map(({ id }) => id)],
  });
  expect((await organiser.api.listCatalogChanges({ eventId })).items).toMatchObject([
    { note: 'NG-eCall is now tested, on LTE.' },
  ]);
  const fresh = await openEvent(world.service, organiser, { technologies: ['NR'] });
  expect(fresh.event).toMatchObject({ technologies: ['NR'], catalogVersion: event.catalogVersion });
});

describe('a mixed event, from forms to a signed report', () => {
  let ivs, psap, sessionId;

  test('a device of both kinds answers both forms, and the scheduler pairs only devices that share a kind', async () => {
    const body = { name: 'Both', role: 'IVS', simulated: true, technologies: ['GSM', 'LTE'] };
    ivs = await alder.api.createDevice({ companyId: alder.id, body });
    const read = async (name) =>
      (await alder.api.previewIfsFile({ deviceId: ivs.id, file: sample(name) })).answers;
    const submit = (answers) => alder.api.submitIfs({ deviceId: ivs.id, body: { answers } });
    expect((await refusal(submit(await read('ivs-full')))).status).toBe(422);
    await submit({ ...(await read('ivs-full')), ...(await read('ng-ivs-full')) });
    psap = await addDeviceOn(birch, 'PSAP', ['GSM', 'LTE'], { simulated: true });
    const ngOnly = await addDeviceOn(world.cedar, 'IVS', ['LTE']);

    await organiser.finished(await organiser.api.generateDraft({ eventId, body: { simulators: false } }));
    const { draft } = await organiser.api.getDraft({ eventId });
    await organiser.api.publishDraft({ eventId, body: { version: draft.version } });
    const { items } = await organiser.api.listSessions({ eventId });
    const of = (device) => items.filter(({ devices }) => devices.some(({ id }) => id === device.id));
    expect(of(ngOnly).map(({ devices }) => devices[1].id)).toEqual([psap.id]);
    sessionId = of(ivs).find((session) => of(psap).includes(session)).id;

    const { sheets } = await alder.api.getSession({ sessionId });
    const prefixes = ({ tests }) => [...new Set(tests.map(({ testId }) => testId.slice(0, 2)))];
    expect(sheets.map((sheet) => [sheet.technology, prefixes(sheet)])).toEqual([
      ['GSM', ['TD']],
      ['LTE', ['NG']],
    ]);
  });

  test("each sheet takes the faults of its own catalogue's kit", async () => {
    const { faults, faultsByKit } = await alder.api.getSimulatorOptions();
    const has = (list) => list.some(({ name }) => name === 'psap-wrong-ref');
    expect([has(faults), has(faultsByKit.ims)]).toEqual([false, true]);
    const faulty = { faults: ['psap-wrong-ref'], testIds: ['NG_MSD_01'] };
    const onGsm = simulateOn(alder, sessionId, 'GSM', { ...faulty, testIds: ['TD_BAS_01'] });
    expect((await refusal(onGsm)).message).toContain('no fault named');
    await simulateOn(alder, sessionId, 'LTE', faulty);
    const [run] = await alder.api.listRuns({ sessionId, technology: 'LTE', testId: 'NG_MSD_01' });
    expect(run.verdict).toBe('NO');
  });

  testWith('tshark')("a call's evidence has a capture that tshark reads", async () => {
    const { items } = await birch.api.listAttachments({ sessionId, query: { testId: 'NG_MSD_01' } });
    const { id: attachmentId } = items.find(({ name }) => name.endsWith('.pcap'));
    const download = await birch.api.downloadAttachment({ sessionId, attachmentId });
    writeFileSync(join(folder, 'call.pcap'), new Uint8Array(await download.arrayBuffer()));
    const fields = ['-T', 'fields', '-e', 'sip.r-uri', '-e', 'mime_multipart.header.content-type'];
    const invite = exec('tshark', '-r', 'call.pcap', '-Y', 'sip.Method == "INVITE"', ...fields);
    expect(String(invite)).toMatch(/^urn:service:sos\.ecall\.\w+\t.*EmergencyCallData\.eCall\.MSD/);
  });

  test('no KPI pools both kinds, and NG-eCall has no KPI 5', async () => {
    await simulateOn(alder, sessionId, 'LTE', { testIds: ['NG_KPI_03'], calls: 3, recordings: false });
    const call = { kind: 'ecall', established: true, voice: true, blockedSeconds: 4 };
    for (const [technology, msd] of [
      ['GSM', 'ok'],
      ['GSM', 'faulty'],
      ['LTE', 'ok'],
    ])
      await alder.api.addCall({ sessionId, technology, body: { key: key(), ...call, msd } });

    const apart = [
      ['1: 1/2', '2: 0/0', '3: 1/2', '4: 0/0', '5: -/2'],
      [expect.stringMatching(/^1: /), '2: 0/0', '3: 4/4', '4: 0/0'],
    ];
    const { session } = await alder.api.getSessionKpis({ sessionId });
    expect(session.map(({ kpis }) => figures(kpis))).toEqual(apart);
    for (const by of ['event', 'psap', 'pair']) {
      const pools = await organiser.api.getKpis({ eventId, query: { by } });
      expect(pools.map(({ kpis }) => figures(kpis))).toEqual(apart);
      for (const { filter, calls } of pools)
        expect((await organiser.api.listCalls({ eventId, query: filter })).total).toBe(calls);
    }
    const { kpis, imsKpis } = (await organiser.api.getBoard({ eventId })).simulated;
    expect([kpis, imsKpis].map((all) => all.map(({ pooled }) => pooled?.n ?? 0).slice(1))).toEqual([
      [0, 2, 0, 2],
      [0, 4, 0],
    ]);
  });

  testWith('pdftotext')(
    'every report keeps the kinds apart, and says on page 1 whose tests these are',
    async () => {
      await approve(sessionId, alder, birch);
      const reports = [];
      for (const { id: reportId } of [
        await alder.api.signSessionReport({ sessionId }),
        await alder.api.signDeviceReport({ deviceId: ivs.id }),
        await organiser.api.signEventReport({ eventId, body: { named: true } }),
        await organiser.api.signEventReport({ eventId, body: { named: false } }),
      ]) {
        const get = (format) => organiser.api.downloadReport({ eventId, reportId, query: { format } });
        const pdf = new Uint8Array(await (await get('pdf')).arrayBuffer());
        expect((await verifyReport(pdf, [])).valid).toBe(true);
        expect(onPdf('pdftotext', pdf, '-l', '1', '-').replace(/\s+/g, ' ')).toContain(
          'written after RFC 8147. They are not ETSI TS 103 683',
        );
        reports.push((await (await get('json')).json()).report);
      }
      for (const { kpis } of reports.slice(0, 3))
        expect(kpis.map(({ label, bearer, kpis }) => [label, bearer, kpis.length, kpis[2].n])).toEqual([
          ['All simulated in-band calls', undefined, 5, 2],
          ['All simulated NG-eCalls', 'ims', 4, 4],
        ]);
      expect(reports[2].kpiSpread.map(({ bearer, kpis }) => [bearer, kpis[2].pooled.n])).toEqual([
        [undefined, 2],
        ['ims', 4],
      ]);
      expect(JSON.stringify(reports[0].sheets[1])).not.toContain('103 428');
    },
  );
});

testWith('pdftotext')('a report of NG-eCall alone cites TS 103 428 only for the KPI thresholds', async () => {
  const { cedar } = world;
  const devices = ['IVS', 'PSAP'].map((role, side) =>
    addDeviceOn([cedar, birch][side], role, ['LTE'], { name: `NG ${role}` }),
  );
  const sessionId = await world.book(...(await Promise.all(devices)));
  await pass(cedar, sessionId, 'NG_MSD_01', { technology: 'LTE' });
  const body = { key: key(), kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds: 4 };
  await cedar.api.addCall({ sessionId, technology: 'LTE', body });
  await approve(sessionId, cedar, birch);
  const { id: reportId } = await cedar.api.signSessionReport({ sessionId });
  const pdf = await cedar.api.downloadReport({ eventId, reportId, query: { format: 'pdf' } });
  const text = textOf(new Uint8Array(await pdf.arrayBuffer()));
  expect(text.match(/.{22}TS 103 428/g)).toEqual(['sholds are those that TS 103 428']);
  expect(text).not.toMatch(/of the standard|standard's/);
  expect(text).not.toContain('Voice channel blocking');
});

test('the anonymous figures keep the kinds apart too', async () => {
  const other = await openEvent(world.service, organiser, { technologies: ['GSM', 'LTE'] });
  const call = { kind: 'ecall', established: true, voice: true };
  for (const n of [1, 2, 3]) {
    const pair = await Promise.all([`Ivs ${n}`, `Psap ${n}`].map(other.addCompany));
    const devices = ['IVS', 'PSAP'].map((role, side) => addDeviceOn(pair[side], role, ['GSM', 'LTE']));
    const sessionId = await other.book(...(await Promise.all(devices)));
    for (const [technology, msd] of Object.entries({ GSM: 'none', LTE: 'ok' }))
      await pair[0].api.addCall({ sessionId, technology, body: { key: key(), ...call, msd } });
    await approve(sessionId, ...pair);
  }
  const { eventId } = other;
  const { id: reportId } = await organiser.api.signEventReport({ eventId, body: { named: false } });
  const download = await organiser.api.downloadReport({ eventId, reportId, query: { format: 'json' } });
  const { kpiSpread } = (await download.json()).report;
  const { real } = await organiser.api.getAnonymousTotals({ eventId });
  for (const kinds of [kpiSpread.map(({ kpis }) => kpis), [real.kpis, real.imsKpis]])
    expect(kinds.map((kpis) => figures([kpis[2].pooled]))).toEqual([['3: 0/3'], ['3: 3/3']]);
});
