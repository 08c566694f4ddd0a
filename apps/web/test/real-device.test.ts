import { rawPeer } from '../../../libs/sip/test/support';
import { pass, startEvent } from '../../api/test/support/event';
import { storeSimulated } from '../../api/test/support/simulator';
import {
  card,
  click,
  describeInBrowser,
  follow,
  inspect,
  openBrowser,
  see,
  submitDialog,
  visit,
} from './support/browser';

describeInBrowser('a real device with the simulator', () => {
  let world, browser, alder, far;
  const open = (path) => visit(alder, `/events/${world.eventId}/${path}`);

  beforeAll(async () => {
    world = await startEvent({}, { line: { listen: { host: '127.0.0.1', port: 0 } } });
    far = await rawPeer();
    browser = await openBrowser(world.service.url);
    alder = await browser.newPage(world.alder.admin);
  });

  afterAll(async () => {
    far?.close();
    await browser?.close();
    await world?.stop();
  });

  test('a stimulus at the real device is asked for, also where an earlier attempt still stands', async () => {
    const { eventId } = world;
    const psap = await world.addDevice(world.alder, 'PSAP', { sipAddress: far.uri() });
    await world.organiser.api.setAllowedTargets({ eventId, body: { allowed: [far.uri()] } });
    const { id: sessionId } = await world.alder.api.startPractice({ deviceId: psap.id });
    await pass(world.alder, sessionId, 'TD_BAS_02');
    await open(`sessions/${sessionId}/tests/GSM/TD_BAS_02`);
    await see(alder, 'OK · Passed');
    await submitDialog(alder, 'Run on the simulator', 'Replace the OK');
    await see(alder, 'The simulator needs you to begin the next attempt');
    await inspect(alder, 'stimulus-before-rerun');
    await submitDialog(alder, 'Run again', 'Run again');
    await see(alder, /Pre-test conditions: .*push/i);
    await see(alder, 'Choose Done once it has been carried out');
    await inspect(alder, 'stimulus');
    expect(far.heard).toEqual([]);
    await click(alder, 'Done');
    far.reply(await far.next('INVITE'), 486);
  });

  test('a pass on the word of the line says so on the sheet, at approval and on the board', async () => {
    const { items } = await world.organiser.api.listDevices({ eventId: world.eventId });
    const simulator = items.find(({ simulated, role }) => simulated && role === 'PSAP');
    const sessionId = await world.book(world.alder.ivs, simulator);
    const call = { kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds: 6.2 };
    const calls = [{ ...call, ownSeconds: { acknowledgements: 2.8, jitterBuffer: 0.2 } }];
    const evidence = { 2: { finding: 'the answer took 40 s' }, 5: { lineOnly: true } };
    await storeSimulated(world.service, sessionId, 'TD_BAS_01', evidence, { calls });

    await open(`sessions/${sessionId}/tests/GSM/TD_BAS_01`);
    await see(alder, 'OK · Passed, line only');
    await see(alder, /^Line only at step 5: .* nobody saw or heard the device itself\.$/);
    await see(alder.getByRole('navigation', { name: 'Tests' }), 'OK, line only');
    const steps = alder.getByRole('list', { name: 'Steps' }).getByRole('listitem');
    await see(steps.nth(1), 'Finding, by a limit of ours: the answer took 40 s');
    await see(steps.nth(4), 'Line only');
    await inspect(alder, 'line-only');
    await follow(alder, 'Approval');
    await see(card(alder, 'Results on GSM'), 'OK, line only');
    await inspect(alder, 'line-only-approval');
    await open('board?results=simulated');
    await see(card(alder, 'Who has met whom'), '1 OK line only');
    await see(card(alder, 'Passed line only'), '1 of 1');
    await see(alder, 'The simulator itself caused 3 s of the blocked time');
    await inspect(alder, 'line-only-board');
  });
});
