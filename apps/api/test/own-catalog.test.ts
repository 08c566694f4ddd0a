import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { verifyReport } from '#report';
import { approve, openEvent, pass } from './support/event';
import { key, refusal, startTestService } from './support/service';

const sample = (name) => readFileSync(join(__dirname, '../../../samples', name));
const bytesOf = async (download) => Buffer.from(await (await download).arrayBuffer());

let service;
beforeAll(async () => (service = await startTestService()));
afterAll(() => service.stop());

test("an organiser's workbook goes from IFS forms to a signed report", async () => {
  const organiser = await service
    .visitor()
    .useLink(service.setupUrl, { name: 'Organiser', email: 'organiser@event.example' });
  const { eventId, event, addCompany } = await openEvent(service, organiser);
  const { hash, notices } = await organiser.api.uploadCatalog({
    eventId,
    file: sample('catalog-example.xlsx'),
  });
  expect(notices).toEqual([expect.stringMatching(/^MR_10 is run by hand/)]);
  const replaces = event.catalogs.map((use) => use.hash);
  await organiser.api.setCatalogs({ eventId, body: { catalogs: [{ hash }], replaces } });

  const [rovers, bases] = await Promise.all(['Example Rovers', 'Example Bases'].map(addCompany));
  for (const [{ api, id: companyId }, role] of [
    [rovers, 'IVS'],
    [bases, 'PSAP'],
  ]) {
    const { id: deviceId } = await api.createDevice({
      companyId,
      body: { name: role, role, simulated: true },
    });
    const blank = await bytesOf(api.downloadDeviceIfsTemplate({ deviceId, query: { format: 'csv' } }));
    expect(String(blank)).toMatch(role === 'IVS' ? /ROVER_tilt/ : /BASE_asks/);
    const { answers } = await api.previewIfsFile({
      deviceId,
      file: sample(`catalog-example-${role.toLowerCase()}.csv`),
    });
    await api.submitIfs({ deviceId, body: { answers } });
  }

  await organiser.finished(await organiser.api.generateDraft({ eventId, body: {} }));
  const { draft } = await organiser.api.getDraft({ eventId });
  await organiser.api.publishDraft({ eventId, body: { version: draft.version } });
  const { items } = await rovers.api.listSessions({ eventId });
  const sessionId = items.find(({ devices }) => devices.every(({ company }) => company)).id;

  const sheet = { sessionId, technology: 'OrbitLink' };
  const byHand = await refusal(rovers.api.simulate({ ...sheet, body: { key: key(), testIds: ['MR_10'] } }));
  expect(byHand.message).toMatch(/MR_10 is run by hand/);
  const job = await rovers.api.simulate({ ...sheet, body: { key: key(), calls: 2, channel: 'g711' } });
  expect(await rovers.admin.finished(job)).toMatchObject({ state: 'done' });
  await pass(bases, sessionId, 'MR_10', { technology: 'OrbitLink' });
  await approve(sessionId, rovers, bases);

  const { id: reportId } = await rovers.api.signSessionReport({ sessionId });
  const fileAs = (format) => bytesOf(bases.api.downloadReport({ eventId, reportId, query: { format } }));
  const certificates = await bytesOf(service.visitor().api.downloadCertificates());
  for (const format of ['pdf', 'json'])
    expect(await verifyReport(await fileAs(format), [certificates])).toMatchObject({ trusted: true });
  const record = String(await fileAs('json'));
  const { report } = JSON.parse(record);
  expect(report.sheets.map(({ technology }) => technology)).toEqual(['CraterNet', 'OrbitLink']);
  expect(report.sheets[1].tests.map(({ id, outcome }) => `${id} ${outcome}`)).toEqual([
    'MR_01 OK',
    'MR_02 OK',
    'MR_03 NA',
    'MR_10 OK',
    'MR_20 OK',
  ]);
  expect(record).toContain(hash);
  expect(record).toContain('99.5');
  expect(record).not.toMatch(/TD_[A-Z]|103 428|GSM|UMTS/);
});
