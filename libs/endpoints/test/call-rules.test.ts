import { currentCatalog, defaultTimers, fullIfs } from '#catalog';
import { CallRecorder, Ivs, Network, Psap, PSAP_ADDRESS, Telephone } from '#endpoints';
import { IvsModem } from '#modem';
import { join, message, silence, tones, transform, uplink } from '../../modem/test/helpers';

function testBed({ ecallOnly = false, timers = {}, ...options } = {}) {
  const network = new Network({ channel: 'g711', timers: { ...defaultTimers, ...timers }, ...options });
  const ivs = new Ivs(network, { ifs: fullIfs(currentCatalog, 'IVS'), ecallOnly });
  const psap = new Psap(network, { ifs: fullIfs(currentCatalog, 'PSAP') });
  const wait = (seconds) => {
    for (let i = 0; i < 50 * seconds; i++) network.tick();
  };
  const expired = () =>
    network.trace.calls[0].events.filter(({ state }) => state === 'expired').map(({ name }) => name);
  ivs.powerOn();
  return { network, ivs, psap, wait, expired, calls: network.trace.calls };
}

test('a call that drops before the MSD is acknowledged is dialled again, with message identifier 1', () => {
  const { ivs, psap, wait, calls } = testBed();
  ivs.trigger();
  wait(3.5);
  psap.hangUp();
  wait(15);
  expect(calls).toHaveLength(2);
  expect(calls[1].events.find(({ type }) => type === 'MSD_SHOWN').msd.messageIdentifier).toBe(1);
});

test.each([
  ['an acknowledged MSD', {}, 9, (psap) => psap.hangUp()],
  ['a clear-down AL-ACK', {}, 9, (psap) => psap.requestMsd(2)],
  ['T2', { timers: { T2: 2 } }, 0, () => undefined],
  ['a hang-up that follows T7', { faults: ['psap-no-ack'], timers: { T7: 3 } }, 8, (psap) => psap.hangUp()],
])('there is no redial after %s', (_, options, seconds, end) => {
  const { ivs, psap, wait, calls } = testBed(options);
  ivs.trigger();
  wait(seconds);
  end(psap);
  wait(130);
  expect(calls).toMatchObject([{ endedAt: expect.any(Number) }]);
});

test('there is no redial after a telephone hangs up once T5 has run out', () => {
  const { network, ivs, wait, calls, expired } = testBed();
  network.attach(PSAP_ADDRESS, new Telephone(network, 6));
  ivs.trigger();
  wait(130);
  expect([calls.length, expired()]).toEqual([1, ['T3', 'T5']]);
});

test.each([
  ['psap-no-alack', ['T6']],
  ['psap-no-ack', ['T8', 'T7']],
])('with %s, %j give the call back to speech', (fault, timers) => {
  const { ivs, wait, calls, expired } = testBed({ faults: [fault] });
  ivs.trigger();
  wait(25);
  expect(expired()).toEqual(timers);
  wait(5);
  expect(calls[0].events.map(({ where }) => where)).toEqual(expect.arrayContaining(['IVS', 'PSAP']));
});

test('each resend raises the message identifier and keeps the timestamp', () => {
  const { ivs, psap, wait, calls } = testBed();
  ivs.trigger();
  for (let i = 0; i < 3; i++) {
    wait(9);
    psap.requestMsd();
  }
  const shown = calls[0].events.filter(({ type }) => type === 'MSD_SHOWN').map(({ msd }) => msd);
  expect(shown.map(({ messageIdentifier }) => messageIdentifier)).toEqual([1, 2, 3]);
  expect(new Set(shown.map(({ timestamp }) => timestamp)).size).toBe(1);
});

test.each([
  [{ activation: 'manual' }, 'ecall', 0x20],
  [{ activation: 'automatic' }, 'ecall', 0x40],
  [{ service: 'test' }, 'test', undefined],
])('%j is set up as %s with category %s', (trigger, service, category) => {
  const { ivs, wait, calls } = testBed();
  ivs.trigger(trigger);
  wait(1.2);
  expect([calls[0].service, calls[0].category]).toEqual([service, category]);
});

test('the PSAP pulls an MSD that the IVS pushes in the middle of the conversation', () => {
  const { network, wait, calls } = testBed();
  const modem = new IvsModem({ msd: () => Uint8Array.of(3) });
  const party = { signal() {}, process: (input, output) => modem.process(input, output) };
  network.dial({ from: 'IVS', caller: '1', called: PSAP_ADDRESS, service: 'ecall' }, party);
  wait(10);
  modem.push();
  wait(10);
  const { events } = calls[0];
  const [first, second, ...more] = events.filter(({ type }) => type === 'MSD_SHOWN').map(({ at }) => at);
  expect([first < 10, second > 10, more]).toEqual([true, true, []]);
  expect(events.findLast(({ where }) => where === 'downlink').at).toBeGreaterThan(second);
});

test('a sound between the initiation signal and the MSD is in the trace, although it is not speech', () => {
  const levels = (sound) => {
    const call = { answeredAt: 0, events: [] };
    const recorder = new CallRecorder(call, {});
    const sent = join(message('PUSH', 2), silence(0.5), sound, silence(0.5), uplink(1));
    transform(sent, (frame) => recorder.line(frame, silence(0.02), 0));
    return call.pauses.filter(({ at }) => at > 0.8 && at < 1.9).map(({ level }) => level > -20);
  };
  expect([levels(tones([300], 0.3, 1500)), levels(silence(0.3))]).toEqual([
    [false, true],
    [false, false],
  ]);
});

test('a manual trigger can be cancelled while T1 runs', () => {
  const { ivs, wait, calls } = testBed({ timers: { T1: 5 } });
  ivs.trigger({ activation: 'manual' });
  wait(4);
  ivs.hangUp();
  wait(10);
  expect(calls).toEqual([]);
});

test('an eCall-only IVS refuses call-backs after T9, and leaves the network at T10', () => {
  const { network, ivs, psap, wait, calls } = testBed({ ecallOnly: true, timers: { T9: 60, T10: 600 } });
  ivs.trigger();
  wait(9);
  psap.hangUp();
  for (const seconds of [61, 600]) {
    wait(seconds);
    psap.callBack(ivs.number);
  }
  wait(1);
  expect(calls.slice(1).map(({ events }) => events.find(({ type }) => type === 'CLEAR').cause)).toEqual([
    'rejected',
    'unreachable',
  ]);
  expect(network.trace.events.at(-1)).toMatchObject({ type: 'DEREGISTER', at: 609 });
});

test('a long-running network hands each call over and keeps none', () => {
  const ended = [];
  const { network, ivs, psap, wait } = testBed({
    forget: true,
    audio: true,
    onCallEnd: (call, wav) => ended.push({ call, wav }),
  });
  ivs.trigger();
  wait(9);
  psap.hangUp();
  wait(1);
  const [{ call, wav }] = ended;
  expect(network.trace.calls).toEqual([]);
  expect((wav.length - 44) / 4 / 8000).toBeCloseTo(call.endedAt - call.answeredAt, 1);
});
