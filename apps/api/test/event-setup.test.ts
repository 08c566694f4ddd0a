import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { currentCatalog } from '#catalog';
import { writeIfsForm } from '#forms';
import { approve, EVENT, ifs, openEvent, pass, startEvent } from './support/event';
import { refusal } from './support/service';

const sample = (name) => readFileSync(join(__dirname, '../../../samples', name), 'utf8');

let world, organiser;
beforeAll(async () => ({ organiser } = world = await startEvent({ testBeds: ['A', 'B'] })));
afterAll(() => world.stop());

const create = (settings) => organiser.api.createEvent({ body: { ...EVENT, ...settings } });

describe('an event', () => {
  test('has slots by the wall clock, around its breaks and across a daylight-saving change', async () => {
    const day = {
      opens: '09:00',
      closes: '16:00',
      slotMinutes: 120,
      breaks: [{ from: '12:00', to: '13:30' }],
    };
    const { slots } = await create({ startsOn: '2027-10-30', endsOn: '2027-10-31', day });
    expect(slots.map(({ startsAt, endsAt }) => `${startsAt.slice(8, 16)}-${endsAt.slice(11, 16)}`)).toEqual([
      '30T07:00-09:00',
      '30T11:30-13:30',
      '31T08:00-10:00',
      '31T12:30-14:30',
    ]);
  });

  test.each([
    [{ timeZone: 'Europe/Atlantis' }, /not a time zone/],
    [{ endsOn: '2099-10-11' }, /ends before it starts/],
    [{ endsOn: '2100-10-11' }, /at most 31 days/],
    [{ day: { opens: '09:00', closes: '10:00', slotMinutes: 120, breaks: [] } }, /No slot of 120 minutes/],
    [{ testsInScope: ['TD_BAS_99'] }, /TD_BAS_99/],
    [{ timers: { T11: 1 } }, /no timer T11/],
    [{ acks: { application: 2 } }, /AL-ACKs must be a whole number from 3 to 10/],
    [{ testBeds: ['A', 'A'] }, /Two test beds/],
  ])('with %j is refused by its cause', async (settings, message) => {
    expect(await refusal(create(settings))).toMatchObject({
      status: 422,
      message: expect.stringMatching(message),
    });
  });

  test("keeps a device's time away when its slots are cut anew, and never drops a booked slot or test bed", async () => {
    const other = await openEvent(world.service, organiser, { endsOn: EVENT.startsOn, testBeds: ['A'] });
    const { eventId, slots } = other;
    const [elm, fir] = await Promise.all(['Elm', 'Fir'].map(other.addCompany));
    const ivs = await other.addDevice(elm, 'IVS', { unavailableSlotIds: [slots[1].id] });
    const hourly = await organiser.api.updateEvent({
      eventId,
      body: { day: { ...other.event.day, slotMinutes: 60 } },
    });
    expect((await elm.api.getDevice({ deviceId: ivs.id })).unavailableSlotIds.sort()).toEqual(
      [hourly.slots[2].id, hourly.slots[3].id].sort(),
    );

    const psap = await other.addDevice(fir, 'PSAP');
    await organiser.api.createSession({
      eventId,
      body: { deviceIds: [ivs.id, psap.id], slotId: hourly.slots[0].id },
    });
    expect(
      (await refusal(organiser.api.updateEvent({ eventId, body: { day: other.event.day } }))).problems,
    ).toEqual(['Mon 12 Oct 09:00 (Europe/Berlin)']);
    expect(
      (await refusal(organiser.api.updateEvent({ eventId, body: { testBeds: ['B'] } }))).problems,
    ).toEqual(['A']);
    expect(
      (await organiser.api.updateEvent({ eventId, body: { endsOn: '2099-10-13' } })).slots.slice(0, 8),
    ).toEqual(hourly.slots);
  });

  test('is copied with its settings and devices, but no people, results or declared IFS', async () => {
    const { eventId } = world;
    await organiser.api.updateEvent({
      eventId,
      body: { timers: { T5: 6 }, acks: { link: 0 }, ifsDeadline: '2099-10-01T12:00:00Z' },
    });
    await organiser.api.updateEvent({ eventId, body: { acks: { application: 6 } } });
    const copy = await organiser.api.copyEvent({
      eventId,
      body: { name: 'Next', startsOn: '2100-10-11', withCompanies: true },
    });
    expect(copy).toMatchObject({
      endsOn: '2100-10-15',
      testBeds: ['A', 'B'],
      timers: { T5: 6, T7: 20 },
      acks: { link: 0, application: 6 },
      ifsDeadline: '2100-09-30T12:00:00.000Z',
    });
    const { items } = await organiser.api.listDevices({ eventId: copy.id });
    const copied = await organiser.api.getDevice({
      deviceId: items.find(({ name }) => name === 'Alder IVS').id,
    });
    expect(copied).toMatchObject({ ifsSubmitted: false, ifsDraft: ifs('IVS') });
    expect((await organiser.api.listMembers({ eventId: copy.id })).total).toBe(1);
    expect((await refusal(world.alder.api.getEvent({ eventId: copy.id }))).status).toBe(404);
  });

  test('keeps its deadlines by the wall clock when copied from summer to winter', async () => {
    const { id: eventId } = await create({ ifsDeadline: '2099-10-01T18:00:00+02:00' });
    const copy = await organiser.api.copyEvent({ eventId, body: { name: 'Winter', startsOn: '2099-12-12' } });
    expect(copy.ifsDeadline).toBe('2099-12-01T17:00:00.000Z');
  });

  test.each([
    { startsOn: '0000-01-01', endsOn: '0000-01-01' },
    { startsOn: '9999-12-31', endsOn: '9999-12-31', timeZone: 'Pacific/Honolulu' },
    { ifsDeadline: '0000-01-01T00:00:00+14:00' },
  ])('with %j is refused for its year', async (settings) => {
    expect(await refusal(create(settings))).toMatchObject({
      status: 400,
      problems: expect.arrayContaining([expect.stringMatching(/year from 2000/)]),
    });
  });

  test('holds vendors, but not organisers, to its deadlines', async () => {
    const past = '2020-01-01T00:00:00+01:00';
    const late = await openEvent(world.service, organiser, { registrationDeadline: past, ifsDeadline: past });
    const oak = await late.addCompany('Oak');
    const registration = { companyId: oak.id, body: { name: 'Oak IVS', role: 'IVS' } };
    expect((await refusal(oak.api.createDevice(registration))).message).toMatch(
      /^Registration closed on Wed 1 Jan 00:00/,
    );
    const submission = {
      deviceId: (await organiser.api.createDevice(registration)).id,
      body: { answers: ifs('IVS') },
    };
    expect((await refusal(oak.api.submitIfs(submission))).message).toMatch(/^IFS submission closed/);
    expect((await organiser.api.submitIfs(submission)).device.ifsSubmitted).toBe(true);
  });

  test('refuses a second company of the same name', async () => {
    expect(
      (await refusal(organiser.api.createCompany({ eventId: world.eventId, body: { name: 'ALDER' } })))
        .status,
    ).toBe(409);
  });
});

describe('an IFS', () => {
  test('is drafted, checked and submitted, with its deviations flagged', async () => {
    const { api, id: companyId } = world.birch;
    const { id: deviceId } = await api.createDevice({
      companyId,
      body: { name: 'Draft', role: 'PSAP', longNumber: '+49 (30) 555-0100' },
    });
    const draft = await api.saveIfsDraft({
      deviceId,
      body: { answers: ifs('PSAP', { PSAP_PULL: 'N', PSAP_PUSH: 'N', PSAP_NEC: 'N/A' }) },
    });
    expect(draft.problems.map(({ message }) => message).join()).toMatch(/PSAP_NEC cannot be N\/A.*PSAP_PULL/);
    expect((await refusal(api.submitIfs({ deviceId, body: {} }))).problems).toHaveLength(2);

    await api.saveIfsDraft({ deviceId, body: { answers: ifs('PSAP', { PSAP_speech_mute: 'N' }) } });
    const { device, opened } = await api.submitIfs({ deviceId, body: {} });
    expect(device).toMatchObject({
      longNumber: '+49305550100',
      ifsDraft: null,
      revisions: [{ number: 2, deviations: ['PSAP_speech_mute'] }, { ifs: null }],
    });
    expect(opened).toHaveLength(32);
    expect(
      (await api.submitIfs({ deviceId, body: { answers: device.revisions[0].ifs } })).device.revisions,
    ).toHaveLength(2);
  });

  test('reads the same from a file as people save it, and stores nothing', async () => {
    const preview = (file) => world.alder.api.previewIfsFile({ deviceId: world.alder.ivs.id, file });
    const clean = sample('ivs-minimal.csv');
    const { answers, tests } = await preview(Buffer.from(clean));
    expect(answers).toMatchObject({ IVS_speech: 'Y', IVS_NEC: 'N' });

    const saved = `Formulaire IFS – été\n\n${clean.replaceAll(',', ';').toLowerCase().replaceAll('\n', '\r\n;;;;\r\n')}`;
    for (const file of [
      Buffer.from(`\ufeff${saved}`, 'utf16le'),
      await writeIfsForm(currentCatalog, 'IVS', 'xlsx', answers),
    ]) {
      expect(await preview(file)).toMatchObject({ answers, tests, problems: [] });
    }
    expect((await refusal(preview(Buffer.from(sample('psap-full.csv'))))).message).toMatch(/PSAP/);
    expect((await world.alder.api.getDevice({ deviceId: world.alder.ivs.id })).revisions).toHaveLength(2);
  });

  test.each(['csv', 'xlsx'])(
    'has a blank %s template that reads back as 15 open questions',
    async (format) => {
      const template = await world.alder.api.downloadIfsTemplate({ query: { role: 'IVS', format } });
      const { problems } = await world.alder.api.previewIfsFile({
        deviceId: world.alder.ivs.id,
        file: await template.blob(),
      });
      expect(problems).toHaveLength(15);
    },
  );

  test('when changed, re-gates what has not run, and leaves finished runs and approved sessions alone', async () => {
    const { alder, birch, cedar } = world;
    const [sessionId, approvedId] = [
      await world.book(alder.ivs, birch.psap),
      await world.book(alder.ivs, cedar.psap),
    ];
    for (const technology of ['GSM', 'UMTS']) await pass(alder, sessionId, 'TD_BAS_16', { technology });
    await pass(alder, approvedId, 'TD_BAS_01');
    const approved = await approve(approvedId, alder, cedar);
    const read = await birch.api.getSession({ sessionId });

    const change = await alder.api.submitIfs({
      deviceId: alder.ivs.id,
      body: { answers: ifs('IVS', { IVS_NEC: 'N' }) },
    });
    expect(change).toMatchObject({
      changed: [{ id: 'IVS_NEC', from: 'Y', to: 'N' }],
      closed: ['TD_BAS_16', 'TD_BAS_17'],
      sessions: [{ sessionId, opened: [], closed: ['TD_BAS_17'] }],
    });
    const { tests } = (await birch.api.getSession({ sessionId })).sheets[0];
    expect(tests[15].run).toMatchObject({
      verdict: 'OK',
      revisionIds: expect.arrayContaining([alder.ivs.revisions[0].id]),
    });
    expect(tests[16]).toEqual({ testId: 'TD_BAS_17', applicable: false, missing: ['IVS_NEC'], run: null });
    expect((await refusal(pass(alder, sessionId, 'TD_BAS_17'))).message).toBe(
      'TD_BAS_17 does not apply: it needs IVS_NEC.',
    );
    expect(
      (await refusal(birch.api.approveSession({ sessionId, body: { version: read.version } }))).status,
    ).toBe(409);
    expect(await cedar.api.getSession({ sessionId: approvedId })).toEqual(approved);

    const { revisions } = await alder.api.updateDevice({ deviceId: alder.ivs.id, body: { software: '1.1' } });
    expect(revisions[0]).toMatchObject({ number: 4, software: '1.1', ifs: { IVS_NEC: 'N' } });
    expect((await pass(alder, approvedId, 'TD_BAS_03')).revisionIds).toContain(revisions[0].id);
  });
});
