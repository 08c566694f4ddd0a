import { gzipSync } from 'node:zlib';
import { writeWav } from '#modem';
import { expectPull, join, PULL, silence, undecodable } from '../../../libs/recording/test/calls';
import { dropUnneededParts } from '../src/testing/recordings/recordings.queries';
import { startEvent } from './support/event';
import { key, refusal } from './support/service';

// Long enough to be stored in two parts.
const file = writeWav(join(silence(30), PULL.uplink), join(silence(30), PULL.downlink));

let world;
beforeAll(async () => (world = await startEvent()));
afterAll(() => world.stop());

test('an upload is explained to its sender alone, and is not kept', async () => {
  const { alder, organiser, eventId, service } = world;
  const colleague = await world.addPerson('Colleague', 'tester', alder.id);
  const job = await alder.api.analyzeRecording({ eventId, file });
  const bad = await alder.api.analyzeRecording({ eventId, file: Buffer.from('no recording') });
  expectPull((await alder.admin.finished(job)).result, 30);
  expect(await alder.admin.finished(bad)).toMatchObject({
    state: 'failed',
    message: expect.stringMatching(/not a WAV/),
  });
  for (const other of [colleague, organiser])
    expect((await refusal(other.api.getJob({ jobId: job.id }))).status).toBe(404);
  expect(await service.db.recordingPart.count()).toBe(0);
});

test("a session's attachment is explained to its parties, and to no rival", async () => {
  const { alder, birch, cedar } = world;
  const sessionId = await world.book(alder.ivs, birch.psap);
  const { id: attachmentId } = await alder.api.addAttachment({
    sessionId,
    query: { name: 'call.wav' },
    file,
  });
  const job = await alder.api.analyzeAttachment({ sessionId, attachmentId });
  expectPull((await birch.admin.finished(job)).result, 30);
  const own = await world.book(cedar.ivs, birch.psap);
  expect((await refusal(cedar.api.analyzeAttachment({ sessionId: own, attachmentId }))).status).toBe(404);
});

const outcomeOf = async (job) =>
  (await world.alder.admin.finished(await job)).result.calls[0].transfers[0].outcome;

test('an upload may be gzipped, and its sender may know that the profile fits', async () => {
  const { alder, eventId } = world;
  const file = gzipSync(writeWav(undecodable(2)));
  expect(await outcomeOf(alder.api.analyzeRecording({ eventId, file }))).toBe('profile-mismatch');
  expect(await outcomeOf(alder.api.analyzeRecording({ eventId, query: { profileFits: true }, file }))).toBe(
    'crc-failed',
  );
});

test('a bad CRC in a recording of our own IVS is no profile mismatch', async () => {
  const { alder, birch } = world;
  const ivs = await world.addDevice(alder, 'IVS', { simulated: true });
  const sessionId = await world.book(ivs, await world.addDevice(birch, 'PSAP', { simulated: true }));
  const body = { key: key(), testIds: ['TD_BAS_01'], channel: 'g711', faults: ['ivs-bad-crc'] };
  await alder.admin.finished(await alder.api.simulate({ sessionId, technology: 'GSM', body }));
  const { items } = await alder.api.listAttachments({ sessionId });
  const { id: attachmentId } = items.find(({ kind }) => kind === 'recording');
  expect(await outcomeOf(alder.api.analyzeAttachment({ sessionId, attachmentId }))).toBe('crc-failed');
});

test('the file of a cancelled job is dropped, and that of a waiting one is not', async () => {
  const { eventId, alder, service } = world;
  const [cancelled, waiting] = [key(), key()];
  for (const [recordingId, finishedAt] of [
    [cancelled, new Date()],
    [waiting, null],
  ]) {
    await service.db.recordingPart.create({
      data: { recordingId, position: 0, content: Buffer.alloc(1), at: new Date(0) },
    });
    await service.db.job.create({
      data: { kind: 'idle', eventId, userId: alder.admin.me.id, input: { recordingId }, finishedAt },
    });
  }
  await dropUnneededParts(service.db, 'idle');
  expect(await service.db.recordingPart.findMany()).toMatchObject([{ recordingId: waiting }]);
});
