import { header } from '#sip-message';
import { Switchboard } from '#sip';
import { playNg } from '../../../libs/sip/test/ng-scenes';
import { rawPeer } from '../../../libs/sip/test/support';
import { startEvent } from './support/event';
import { addDeviceOn } from './support/ng-event';
import { key, refusal, until } from './support/service';

const toClose = [];
afterAll(() => Promise.all(toClose.map((close) => close())));

const LINE = { listen: { host: '127.0.0.1', port: 0 }, jitterMs: 300 };

async function eventWith(line) {
  const world = await startEvent({}, { line });
  toClose.push(world.stop);
  await world.organiser.api.updateEvent({ eventId: world.eventId, body: { technologies: ['LTE'] } });
  return world;
}

const direct = eventWith(LINE);

/** Birch's real PSAP, which is a bare socket on loopback, in a session with the simulated IVS. */
async function scene(started) {
  const [world, far] = [await started, await rawPeer()];
  toClose.push(far.close);
  const { organiser, birch, eventId } = world;
  const { id: deviceId } = await addDeviceOn(birch, 'PSAP', ['LTE'], { sipAddress: far.uri() });
  await organiser.api.setAllowedTargets({ eventId, body: { allowed: [far.uri()] } });
  const { id: sessionId } = await birch.api.startPractice({ deviceId });
  return {
    ...{ ...world, far, deviceId, sessionId },
    mark: (who = organiser, body = {}) =>
      who.api.markTestPsap({ deviceId, body: { testPsap: true, address: far.uri(), ...body } }),

    /** Has the simulator call, and lets it ring. */
    async call(firstHop = far, testId = 'NG_MSD_01') {
      firstHop.heard.length = 0;
      const body = { key: key(), testIds: [testId], unattended: true };
      const job = await birch.api.simulate({ sessionId, technology: 'LTE', body });
      const invite = await firstHop.next('INVITE');
      firstHop.reply(invite, 180);
      return { invite, job };
    },

    /** Stops a job, and gives the line's part of its call's trace. */
    async traceAfter(job) {
      await birch.api.cancelJob({ jobId: job.id });
      const file = await until(async () =>
        (await birch.api.listAttachments({ sessionId })).items.find(({ kind }) => kind === 'trace'),
      );
      return (await (await birch.api.downloadAttachment({ sessionId, attachmentId: file.id })).json()).line;
    },
  };
}

test.concurrent(
  'only an address that the organiser has marked gets a service URN, and only until the mark goes',
  async () => {
    const { organiser, birch, eventId, deviceId, sessionId, far, mark, call, traceAfter } =
      await scene(direct);
    const isMarked = async () => (await birch.api.getSessionLine({ sessionId })).simulator.testPsap;
    const move = (sipAddress) => birch.api.updateDevice({ deviceId, body: { sipAddress } });

    expect((await refusal(mark(birch))).status).toBe(403);
    expect((await refusal(mark(organiser, { address: far.uri('other') }))).message).toContain(
      'Check that one',
    );
    await mark();
    await mark();
    await move(far.uri());
    expect(await isMarked()).toBe(true);
    await move(far.uri('other'));
    await move(far.uri());
    expect(await isMarked()).toBe(false);
    const { items } = await organiser.api.getEventAudit({ eventId });
    expect(items.filter(({ action }) => action.startsWith('test-psap'))).toMatchObject([
      { action: 'test-psap.marked', detail: { deviceId, address: far.uri() } },
    ]);

    const plain = await call();
    expect(plain.invite.uri).toContain(far.uri());
    expect(header(plain.invite, 'to')).not.toContain('urn:');
    expect((await traceAfter(plain.job)).whyNoUrn).toContain('has not marked');

    await birch.admin.finished(plain.job);
    await mark();
    const { invite, job } = await call(far, 'NG_MSD_04');
    expect(invite.uri).toMatch(/^urn:service:sos\.ecall/);
    await mark(organiser, { testPsap: false });
    expect((await birch.admin.finished(job)).message).toContain('no longer marked as a test PSAP');
  },
);

test.concurrent('through an outbound proxy, a marked PSAP is called by its ordinary address', async () => {
  const proxy = await rawPeer();
  toClose.push(proxy.close);
  const { far, mark, call, traceAfter } = await scene(eventWith({ ...LINE, proxy: `sip:${proxy.place}` }));
  await mark();
  const { invite, job } = await call(proxy);
  expect(invite.uri).toContain(far.uri());
  expect((await traceAfter(job)).whyNoUrn).toContain('through the outbound proxy');
});

test.concurrent(
  "a real IVS's NG-eCall reaches its session's simulator, which keeps the capture",
  async () => {
    const { alder } = await direct;
    const { id: deviceId } = await addDeviceOn(alder, 'IVS', ['LTE']);
    const { id: sessionId } = await alder.api.startPractice({ deviceId });
    const address = { sessionId, technology: 'LTE' };
    const job = await alder.api.simulate({
      ...address,
      body: { key: key(), testIds: ['NG_CALL_01'], unattended: true },
    });
    const { simulator } = await until(async () => {
      const line = await alder.api.getSessionLine({ sessionId });
      return line.tests.length > 0 && line;
    }, 60);
    const board = await Switchboard.open(LINE);
    toClose.push(() => board.close());
    playNg(board, 'IVS', 'NG_CALL_01', { to: simulator.directUri, emergencyUrn: true });

    expect(await alder.admin.finished(job)).toMatchObject({ state: 'done' });
    expect(await alder.api.listRuns({ ...address, testId: 'NG_CALL_01' })).toMatchObject([{ verdict: 'OK' }]);
    const { items } = await alder.api.listAttachments({ sessionId });
    expect(items.map(({ name }) => name.split('.').at(-1)).sort()).toEqual(['json', 'pcap', 'wav']);
  },
);
