import { approve, fail, pass, record, startEvent } from '../../api/test/support/event';
import { key, until } from '../../api/test/support/service';
import {
  button,
  card,
  click,
  describeInBrowser,
  doubleTap,
  fill,
  follow,
  inspect,
  openBrowser,
  see,
  submitDialog,
  visit,
} from './support/browser';

describeInBrowser('a sheet that two people share', () => {
  let world, browser, page, alder, birch, sessionId;
  beforeAll(async () => {
    ({ alder, birch } = world = await startEvent({ endsOn: '2099-10-20' }));
    browser = await openBrowser(world.service.url);
    page = await browser.newPage(alder.admin);
  });
  beforeEach(async () => (sessionId = await world.book(alder.ivs, birch.psap)));
  afterAll(async () => {
    await browser?.close();
    await world?.stop();
  });

  const TEST = 'TD_BAS_01';
  const step = (number, result) => ({ type: 'step', step: number, result });
  const sheet = () => card(page, 'Current test');
  const open = (part = `tests/GSM/${TEST}`) =>
    visit(page, `/events/${world.eventId}/sessions/${sessionId}/${part}`);
  const run = async (testId = TEST) =>
    (await birch.api.listRuns({ sessionId, technology: 'GSM', testId })).at(-1);
  const becomes = (verdict) => until(async () => (await run())?.verdict === verdict, 20);
  const dialogGone = () => until(async () => (await page.getByRole('dialog').count()) === 0);

  /** A key that is meant, and so not the bounce of the last. */
  async function hit(letter, then) {
    await page.keyboard.press(letter);
    await Promise.all([see(page, then), page.waitForTimeout(150)]);
  }

  async function offline(work) {
    await page.context().setOffline(true);
    await see(page, 'No connection');
    await work();
    await page.context().setOffline(false);
  }

  /** Alder, offline, passes the steps from 2 on and fails `failing`. Birch acts meanwhile. */
  async function failOffline(failing, meanwhile) {
    await record(alder, sessionId, TEST, step(1, 'done'));
    await open();
    await see(sheet(), 'Step 2 of 8');
    await offline(async () => {
      for (let next = 3; next <= failing; next++) await hit('p', `Step ${next} of 8`);
      await hit('f', 'This fails the test');
      await page.keyboard.type('Nothing came\n');
      await see(sheet(), 'NO · Failed');
      await meanwhile();
    });
  }

  test('offline answers that agree go on record, and both say whose fault the NO was', async () => {
    await failOffline(4, () => record(birch, sessionId, TEST, step(2, 'pass')));
    await becomes('NO');
    await click(page, 'PSAP');
    await see(page, 'Alder says: PSAP · Birch has not said');
    const body = { length: 4, fault: 'PSAP' };
    await birch.api.claimFault({ sessionId, technology: 'GSM', testId: TEST, body });
    await see(page, 'Fault, as agreed: PSAP');
    expect(await page.getByText('not recorded').count()).toBe(0);
    await inspect(page, 'sheet-fault');
  });

  test('after a real conflict the rest can be recorded', async () => {
    await failOffline(7, async () => {
      for (const number of [2, 3, 4, 5]) await record(birch, sessionId, TEST, step(number, 'pass'));
      await record(birch, sessionId, TEST, step(6, 'skipped'));
    });
    await see(page, 'Record mine instead');
    await click(page, 'Record the rest, from step 7');
    await becomes('NO');
    expect((await run()).log.at(-1)).toMatchObject({ entry: step(7, 'fail'), comment: 'Nothing came' });
    await see(card(page, 'Comments on this test'), /Entered but not recorded:[^]*Step 6 passed/);
  });

  test("a NO can take the place of the partner's pass, and is shown when it is undone in turn", async () => {
    await failOffline(4, () => pass(birch, sessionId, TEST));
    await submitDialog(page, 'Record mine instead', 'Undo theirs and record mine');
    await becomes('NO');
    await record(birch, sessionId, TEST, { type: 'undo' });
    await pass(birch, sessionId, TEST);

    const undone = /Step 4 failed, by Alder admin at .* \(Nothing came\)\. Undone by Birch admin/;
    await see(sheet(), 'OK · Passed');
    await see(sheet(), undone);
    await follow(page, 'Approval');
    await see(card(page, 'Failures that no longer count'), undone);
    await inspect(page, 'approval-undone');
    await follow(page, 'History');
    for (const text of [
      'Undo of “Step 4 failed”',
      'entered by Alder admin: Nothing came',
      'Steps 4 to 8 passed',
    ])
      await see(page, text);

    const organiser = await browser.newPage(world.organiser);
    await organiser.goto(`/events/${world.eventId}/settings/audit`);
    await see(organiser, 'Alder IVS ↔ Birch PSAP · GSM · entered by Alder admin');
    await organiser.context().close();
  });

  test("no queued comment, key or unseen race costs the partner's approval", async () => {
    await fail(alder, sessionId, 'TD_BAS_02');
    await open();
    await see(sheet(), 'Step 1 of 8');
    await offline(async () => {
      await fill(page, { Comment: 'Cable was loose' });
      await click(page, 'Add');
      await approve(sessionId, birch);
    });
    await see(page, 'This change would withdraw the approval of Birch.');
    await see(page, 'These results are locked');
    await page.getByRole('heading', { level: 1 }).click();
    await page.keyboard.press('p');
    expect([await run(), (await birch.api.getSession({ sessionId })).approvals.length]).toEqual([
      undefined,
      1,
    ]);
    await click(page, 'Record mine and withdraw');
    await until(async () => (await birch.api.listComments({ sessionId })).total === 1);

    await open('tests/GSM/TD_BAS_02');
    const approveFirst = (route) => approve(sessionId, birch).then(() => route.continue());
    await page.route('**/fault?*', approveFirst, { times: 1 });
    await click(page, 'Network');
    await click(page, 'Change it and withdraw');
    await see(page, 'Alder says: Network');
  });

  test('whoever loses an approval is told, and a disputed session still waits for theirs', async () => {
    await pass(alder, sessionId, TEST);
    await approve(sessionId, alder);
    await birch.api.disputeSession({ sessionId, body: { comment: 'Not so' } });
    await visit(page, `/events/${world.eventId}`);
    await see(page, 'Waiting for your approval');
    await birch.api.addComment({ sessionId, body: { key: key(), text: 'One more thing' } });
    await see(page, 'Birch admin changed the session of Alder IVS and Birch PSAP');
    await card(page, 'Waiting for your approval').locator(`a[href*="${sessionId}"]`).waitFor();
    await inspect(page, 'home-withdrawn');
    await click(page, 'Dismiss the notice');
  });

  test('a double tap, a bouncing key and a held key are one action each', async () => {
    await open();
    await doubleTap(button(page, 'Done'), { gap: 90 });
    await see(sheet(), 'Step 2 of 8');
    const input = await page.context().newCDPSession(page);
    const keyDown = (letter, at, autoRepeat = false) =>
      input.send('Input.dispatchKeyEvent', {
        type: 'keyDown',
        key: letter,
        text: letter,
        autoRepeat,
        timestamp: at / 1000,
      });
    const now = Date.now();
    await keyDown('p', now);
    await see(sheet(), 'Step 3 of 8');
    await keyDown('p', now + 100);
    await keyDown('p', now + 600, true);
    await keyDown('f', now + 700);
    await see(page, 'This fails the test');
    await keyDown('f', now + 1300, true);
    expect(await page.getByLabel('What did you see').inputValue()).toBe('');
    await page.keyboard.type('Off\n');
    await becomes('NO');
    expect((await run()).log.map(({ entry }) => entry.result)).toEqual(['done', 'pass', 'fail']);
  });

  test('keys close and rerun a test, the focus comes back, and a half-typed reason is kept', async () => {
    await open();
    await see(sheet(), 'Step 1 of 8');
    await button(page, 'Done').focus();
    await hit('x', 'Close as not applicable');
    await page.keyboard.type('No such ');
    await page.keyboard.press('Escape');
    await until(() => page.evaluate("document.activeElement.textContent.startsWith('Done')"), 10);
    await follow(page, 'History');
    await follow(page, 'Tests');
    await see(sheet(), 'Step 1 of 8');
    await hit('x', 'Close as not applicable');
    await page.keyboard.press('End');
    await page.keyboard.type('mode\n');
    await becomes('NA');
    expect((await run()).reason).toBe('No such mode');
    await until(() => page.evaluate("document.querySelector('main').contains(document.activeElement)"));

    await see(page, 'Run again');
    await hit('e', 'This starts a new attempt');
    await button(page.getByRole('dialog'), 'Run again').press('Enter');
    await dialogGone();
    await hit('o', 'Close as out of time');
    await page.keyboard.press('Enter');
    await becomes('OT');
    expect((await run()).attempt).toBe(2);
  });

  test('a new attempt first says what it sets aside, on the simulator too', async () => {
    const model = await world.addDevice(alder, 'IVS', { name: 'Alder model', simulated: true });
    sessionId = (await alder.api.startPractice({ deviceId: model.id })).id;
    const call = { kind: 'ecall', established: true, voice: true, msd: 'ok', testId: 'TD_PER_PSAP_02' };
    await alder.api.addCall({ sessionId, technology: 'GSM', body: { key: key(), ...call } });
    await fail(alder, sessionId, 'TD_PER_PSAP_02');
    for (const testId of ['TD_PER_PSAP_02', 'TD_PER_PSAP_04']) await pass(alder, sessionId, testId);
    await open('tests/GSM/TD_PER_PSAP_02');
    await see(sheet(), 'Failed rounds: 1 of 1');
    await click(page, 'Run on the simulator');
    for (const text of ['2 calls will stop counting', 'TD_PER_PSAP_04 loses its OK', 'Replace the OK'])
      await see(page, text);
    expect((await alder.api.listSessionJobs({ sessionId })).total).toBe(0);
  });
});
