import { randomBytes } from 'node:crypto';
import { msdHex } from '../../../libs/msd/test/sample';
import { approve, pass, startEvent } from '../../api/test/support/event';
import { key } from '../../api/test/support/service';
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
  press,
  see,
  shown,
  submitDialog,
  upload,
  visit,
} from './support/browser';

describeInBrowser('evidence and calls on the screen', () => {
  let world, browser, page, api, sessionId;

  beforeAll(async () => {
    world = await startEvent({ technologies: ['GSM'] });
    browser = await openBrowser(world.service.url);
    page = await browser.newPage(world.alder.admin);
    ({ api } = world.alder);
  });
  beforeEach(async () => (sessionId = await world.book(world.alder.ivs, world.birch.psap)));
  afterAll(async () => {
    await browser?.close();
    await world?.stop();
  });

  const open = (path, on = page) => visit(on, `/events/${world.eventId}/${path}`);
  const openTest = (testId) => open(`sessions/${sessionId}/tests/GSM/${testId}`);
  const csv = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
  const nth = (n) => msdHex({ messageIdentifier: n });

  test('MSDs pair across the test and the tab, are paired anew, and are withdrawn after a question', async () => {
    await pass(world.alder, sessionId, 'TD_BAS_01');
    for (const n of [1, 2])
      await world.birch.api.addMsd({ sessionId, body: { key: key(), received: nth(n) } });
    await openTest('TD_BAS_01');
    await submitDialog(page, 'Paste an MSD', 'Decode and compare', { 'Sent by': nth(2) });
    const msds = card(page, 'MSD');
    await see(msds, 'Identical');
    await see(msds, 'Received: message 2');

    await click(msds, 'Pair…');
    await press(await shown(page.getByRole('radio', { name: /^Received: message 1/ })));
    await inspect(page, 'msd-pairing');
    await click(page.getByRole('dialog'), 'Save');
    await see(msds, '1 field differs');
    await see(msds, 'paired by Alder admin');

    await approve(sessionId, world.birch);
    await click(msds, 'Withdraw');
    await fill(page, { Reason: 'Of another call' });
    await click(page.getByRole('dialog'), 'Withdraw');
    const question = await shown(page.getByRole('dialog').filter({ hasText: 'the approval of Birch' }));
    expect((await api.getSession({ sessionId })).approvals).toHaveLength(1);
    await click(question, 'Change it and withdraw');
    await see(msds, /Withdrawn by Alder admin.*Of another call/);
    expect((await api.getSession({ sessionId })).approvals).toEqual([]);
  });

  test('a double tap adds one comment, a file keeps its name, and both can be withdrawn', async () => {
    await world.birch.api.addComment({ sessionId, body: { key: key(), text: 'Not yours to withdraw' } });
    await open(`sessions/${sessionId}/evidence`);
    const [comments, files] = [card(page, 'Comments'), card(page, 'Files')];
    await see(comments, 'Not yours to withdraw');
    await fill(comments, { Comment: 'Wrong bench' });
    await doubleTap(button(comments, 'Add'), { gap: 60 });
    await submitDialog(page, 'Withdraw', 'Withdraw', {}, comments);
    await see(comments, 'Withdrawn by Alder admin');
    expect((await api.listComments({ sessionId, query: { all: true } })).total).toBe(2);

    await upload(page, 'Attach a file', csv('empty.log', ''));
    await see(files, 'empty.log is empty.');
    const name = 'call ü #1.wav';
    await upload(page, 'Attach a file', csv(name, 'RIFF'));
    const [download] = await Promise.all([page.waitForEvent('download'), follow(files, name)]);
    expect(download.suggestedFilename()).toBe(name);
    await submitDialog(page, 'Withdraw', 'Withdraw', {}, files);
    await see(files, 'Withdrawn by Alder admin');
    for (const body of [{ sent: nth(1) }, { received: nth(2) }, { sent: nth(3) }])
      await api.addMsd({ sessionId, body: { key: key(), ...body } });
    await see(page, 'Waiting for the MSD received');
    await inspect(page, 'evidence');
  });

  test('the counter names the calls of its grade, and those name their devices', async () => {
    const head = 'kind,established,voice,msd\n';
    await open(`sessions/${sessionId}/calls`);
    await upload(page, 'Import a call log', csv('bad.csv', `${head}ecall,perhaps,yes,ok\n`));
    await see(card(page, 'Call logs').getByRole('alert'), /perhaps/);
    await upload(page, 'Import a call log', csv('good.csv', head + 'ecall,yes,yes,ok\n'.repeat(200)));
    await shown(page.getByLabel('Made for'));
    await click(page, 'Import 200 calls to GSM');
    await see(page, 'good.csv');
    expect(await page.getByText(/perhaps/).count()).toBe(0);

    await openTest('TD_PER_PSAP_02');
    const counter = card(page, 'Call counter');
    await see(counter, '200 calls for KPI 1');
    await doubleTap(counter.getByRole('button', { name: 'Good call' }), { gap: 120 });
    await click(counter, 'Not established');
    await see(counter, 'it does not count for KPI 1');
    await see(counter, /201 real calls of the GSM sheet: 1 recorded for this test, and 200 from other/);
    await follow(counter, '201 of 201 calls');
    await see(page, 'Alder IVS (Alder) ↔ Birch PSAP (Birch)');
  });

  test('a company sees its storage and deletes practice, and an organiser changes its quota', async () => {
    const { id } = await api.startPractice({ deviceId: world.alder.ivs.id });
    await api.addAttachment({ sessionId: id, query: { name: 'big' }, file: randomBytes(2 ** 21) });
    const organiser = await browser.newPage(world.organiser);
    await open('devices', organiser);
    const row = card(organiser, 'Storage').getByRole('listitem').filter({ hasText: 'Alder' });
    await submitDialog(organiser, 'Change quota', 'Save', { Quota: '2' }, row);
    await see(row, 'of 2 MiB used · Full');
    await organiser.context().close();

    await open('devices');
    await see(card(page, 'Storage'), 'Full');
    await inspect(page, 'storage');
    await submitDialog(page, 'Delete', 'Delete', {}, card(page, 'Storage'));
    await see(card(page, 'Storage'), /^\d+ KiB of 2 MiB used$/);
  });

  test('half-typed text outlasts a change of tab and a reload, stays with its test, and goes at sign-out', async () => {
    const comment = page.getByLabel('Comment', { exact: true });
    const typed = async () => (await shown(comment)).inputValue();
    await openTest('TD_BAS_01');
    await fill(page, { Comment: 'The cable was' });
    await click(page, 'Paste an MSD');
    await fill(page, { 'Sent by': '0324' });
    await page.keyboard.press('Escape');
    await follow(page, 'Evidence');
    await shown(card(page, 'Files'));
    expect(await typed()).toBe('');
    await page.goBack();
    await page.reload();
    expect(await typed()).toBe('The cable was');
    await click(page, 'Paste an MSD');
    expect(await page.getByLabel('Sent by').inputValue()).toBe('0324');
    await page.keyboard.press('Escape');

    await press(page.getByRole('button', { name: /Account menu/ }));
    await press(await shown(page.getByRole('menuitem', { name: 'Sign out' })));
    await Promise.all([page.waitForEvent('load'), click(page.getByRole('dialog'), 'Sign out')]);
    expect(await page.evaluate('JSON.stringify([localStorage, sessionStorage])')).not.toMatch(/cable|"0324"/);
  });
});
