import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeWav } from '#modem';
import { join as joined, PULL, silence, undecodable } from '../../../libs/recording/test/calls';
import { msdHex } from '../../../libs/msd/test/sample';
import { bytes, cSource, foreignProfile, zip } from '../../../libs/modem/test/archives';
import { fail, pass, record, startEvent } from '../../api/test/support/event';
import { key, until } from '../../api/test/support/service';
import { spawnCli } from '../../cli/test/cli';
import {
  card,
  click,
  describeInBrowser,
  fill,
  follow,
  inspect,
  openBrowser,
  see,
  submitDialog,
  upload,
  visit,
} from './support/browser';

const msd = (numberOfPassengers) => msdHex({ numberOfPassengers });

describeInBrowser('the pages of a running event', () => {
  let world, browser, organiser, alder, cedar, sessionId, recording;
  const open = (page, path) => visit(page, `/events/${world.eventId}/${path}`);

  beforeAll(async () => {
    world = await startEvent(
      { testBeds: ['Bed 1', 'Bed 2'] },
      { line: { listen: { host: '127.0.0.1', port: 0 }, jitterMs: 300 } },
    );
    sessionId = await world.book(world.alder.ivs, world.birch.psap);
    await pass(world.alder, sessionId, 'TD_BAS_01');
    await fail(world.birch, sessionId, 'TD_BAS_02');
    browser = await openBrowser(world.service.url);
    [organiser, alder, cedar] = await Promise.all(
      [world.organiser, world.alder.admin, world.cedar.admin].map((person) => browser.newPage(person)),
    );
  });

  afterAll(async () => {
    await browser?.close();
    await world?.stop();
  });

  test('a session is moved by drag, and a conflict is named', async () => {
    const movedId = await world.book(world.cedar.ivs, world.birch.psap);
    await open(organiser, 'schedule');
    const row = organiser.getByRole('row', { name: /^Birch PSAP/ });
    const dragTo = (column) => row.locator('[draggable=true]').dragTo(row.getByRole('cell').nth(column));
    await dragTo(2);
    await see(row.getByRole('cell').nth(2), 'Cedar IVS');
    await inspect(organiser, 'schedule');
    await dragTo(0);
    await see(organiser.getByRole('alert'), 'Birch PSAP');
    // A second refusal takes the first one's place.
    await organiser.route('**/api/sessions/*', (route) => route.fulfill({ status: 503 }), { times: 1 });
    await dragTo(1);
    await until(async () => (await organiser.getByText('already booked').count()) === 0, 12);
    await organiser.getByRole('alert').getByRole('button').click();
    expect((await world.organiser.api.getSession({ sessionId: movedId })).slot.id).toBe(world.slots[2].id);
  });

  test("a vendor proposes a pairing, and the partner accepts it at home; a rival's sheet stays shut", async () => {
    await open(alder, 'schedule/partners');
    await see(alder, 'Cedar PSAP');
    await inspect(alder, 'partners');
    await submitDialog(alder, 'Propose', 'Send the proposal');
    // Behind a proxy that lets no socket through.
    await cedar.routeWebSocket(/socket\.io/, (socket) => socket.close());
    await cedar.goto('/');
    await click(card(cedar, 'Waiting for your answer'), 'Accept');
    await see(alder, 'Cancel the session');
    await visit(cedar, `/sessions/${sessionId}`);
    await see(cedar, 'There is nothing here for you');
  });

  test('pasted MSDs are compared field by field, on the sheet and on the public page; a file is attached', async () => {
    await open(alder, `sessions/${sessionId}/tests/GSM/TD_BAS_01`);
    await submitDialog(alder, 'Paste an MSD', 'Decode and compare', {
      'Sent by': msd(2),
      'Received by': msd(3),
    });
    await see(alder, '1 field differs');
    const differing = alder.getByRole('row', { name: /Differs/ });
    expect(await differing.getByRole('cell').allInnerTexts()).toEqual(['Occupants', '2', '3']);
    await follow(alder, 'Evidence');
    await see(alder, 'No files yet');
    const log = { name: 'Prüfstand <1>.log', mimeType: 'text/plain', buffer: Buffer.from('RING') };
    await upload(alder, 'Attach a file', log);
    const [download] = await Promise.all([alder.waitForEvent('download'), follow(alder, log.name)]);
    expect(readFileSync(await download.path())).toEqual(log.buffer);
    await inspect(alder, 'evidence');

    await visit(alder, `/msd#sent=${msd(2)}`);
    await see(alder, 'ECALLEXAMPLE02020');
    await fill(alder, { 'The MSD received': msd(3) });
    await see(alder, '1 field differs');
    await inspect(alder, 'msd');
    await fill(alder, { 'The MSD received': msd(3).slice(0, 30) });
    await see(alder, 'As far as it decodes');
  });

  test('a verdict that changed while another test was open is the one shown without the network', async () => {
    await pass(world.birch, sessionId, 'TD_BAS_03');
    await open(alder, `sessions/${sessionId}/tests/GSM/TD_BAS_03`);
    await see(alder, 'OK · Passed');
    await alder.keyboard.press('b');
    await see(alder, 'NO · Failed');
    await record(world.birch, sessionId, 'TD_BAS_03', { type: 'undo' });
    await record(world.birch, sessionId, 'TD_BAS_03', { type: 'close', verdict: 'OT', reason: '' });
    await see(alder.getByRole('link', { name: /TD_BAS_03/ }), /^OT$/);
    await alder.context().setOffline(true);
    await alder.keyboard.press('n');
    await see(alder, 'OT · Out of time');
    await alder.context().setOffline(false);
    await until(async () => (await alder.getByText('No connection').count()) === 0);
  });

  test('a slow read is not begun again for each message, and a failed one is owned up to and repeated', async () => {
    const comment = (text) => world.birch.api.addComment({ sessionId, body: { key: key(), text } });
    await follow(alder, 'Evidence');
    await comment('First');
    await see(alder, /^First$/);
    const held = [];
    await alder.route('**/comments?*', (route) => held.push(route));
    await comment('Second');
    await until(() => held.length > 0);
    for (const text of ['Third', 'Fourth']) await comment(text);
    await alder.waitForTimeout(500);
    expect(held).toHaveLength(1);

    await held[0].fulfill({ status: 500 });
    await (await until(() => held[1])).fulfill({ status: 500 });
    await see(alder, 'This page may be out of date');
    await alder.unroute('**/comments?*');
    await see(alder, 'Fourth');
    expect(await alder.getByText('This page may be out of date').count()).toBe(0);
  });

  test("saving a device's number does not put back the firmware that a colleague has replaced", async () => {
    const deviceId = world.cedar.psap.id;
    await open(cedar, `devices/${deviceId}`);
    await fill(cedar, { 'Long number': '+44 20 7946 0113' });
    await world.cedar.api.updateDevice({ deviceId, body: { software: '2.0' } });
    await click(cedar, 'Save the details');
    await until(async () => (await cedar.getByLabel('Software version').inputValue()) === '2.0');
    const { longNumber, revisions } = await world.cedar.api.getDevice({ deviceId });
    expect([longNumber, revisions[0].software]).toEqual(['+442079460113', '2.0']);
    await world.cedar.api.updateDevice({ deviceId, body: { software: '3.0' } });
  });

  test('calls are counted by tap and imported from a log, and a figure leads to its calls', async () => {
    await open(alder, `sessions/${sessionId}/tests/GSM/TD_PER_PSAP_02`);
    for (const outcome of ['Good call', 'Good call', 'Good call', 'No voice']) await click(alder, outcome);
    await see(alder, '75 %');
    await inspect(alder, 'sheet-kpi');
    await follow(alder, '3 of 4 calls');
    await alder.getByText('Failures').click();
    await until(
      async () => (await alder.getByText(/^eCall: /).allInnerTexts()).join() === 'eCall: No voice · MSD good',
    );
    await inspect(alder, 'calls');

    await open(alder, `sessions/${sessionId}/calls?technology=UMTS`);
    await upload(alder, 'Import a call log', join(__dirname, '../../../samples/calls.csv'));
    await alder.getByRole('button', { name: /^Import \d+ calls to UMTS/ }).click();
    await see(card(alder, 'KPIs on UMTS'), 'real calls');
    await inspect(alder, 'kpis');
  });

  test('the page that has no socket has kept up meanwhile', async () => {
    await see(card(cedar, 'Revisions'), 'software 3.0');
    await cedar.context().close();
  });

  test('one button runs a test on the simulator, and shows the call with its recording', async () => {
    const { id } = await world.addDevice(world.alder, 'IVS', { name: 'Alder model', simulated: true });
    await open(alder, `devices/${id}`);
    await see(alder, 'Revision 1');
    await inspect(alder, 'device');
    await click(alder, 'Practise with the simulator');
    await click(alder, 'Run on the simulator');
    await see(alder, 'OK · Passed');
    const ladder = alder.getByRole('img', { name: /Ladder diagram/ });
    for (const text of ['SEND-MSD (START)', 'MSD, CRC good', 'T7', 'Uplink']) await see(ladder, text);
    await ladder.getByText('MSD, CRC good').click();
    expect(await alder.locator('audio').evaluate((audio) => audio.currentTime)).toBeGreaterThan(1);
    await inspect(alder, 'simulator');

    await follow(alder, 'Evidence');
    const [download] = await Promise.all([
      alder.waitForEvent('download'),
      alder.getByRole('link', { name: /\.wav$/ }).click(),
    ]);
    recording = { name: 'call.wav', mimeType: 'audio/wav', buffer: readFileSync(await download.path()) };
  });

  test('on the SIP line, the sheet says where to call and asks what the line does not show', async () => {
    await open(alder, `devices/${world.alder.ivs.id}`);
    await click(alder, 'Practise with the simulator');
    const uri = await card(alder, 'SIP line').getByText(/^sip:/).innerText();
    expect(uri).toContain('@127.0.0.1:');
    await click(alder, 'Run on the simulator');
    await see(alder, /Simulator\. TD_BAS_01/);
    const device = spawnCli(['sim', 'ivs', '--call', uri, '--talk', '100', '--jitter', '300']);
    try {
      await see(alder, 'The simulator needs you for this step');
      await see(alder, 'Step 6 of 8');
      await inspect(alder, 'line');
      await click(alder, 'Pass');
      await see(alder, 'OK · Passed');
    } finally {
      device.kill();
    }
  });

  test('an uploaded recording is explained', async () => {
    await open(alder, 'recordings');
    await upload(alder, 'Choose a recording', recording);
    await see(card(alder, 'Diagnosis'), /acknowledged/);
    await see(alder, /^Left$/);
    await inspect(alder, 'recording');
  });

  test("a recording that ends early is not held against the PSAP, and the ladder has the diagnosis's words", async () => {
    const cut = [PULL.uplink, PULL.downlink].map((samples) => samples.subarray(0, 32_000));
    const buffer = gzipSync(writeWav(...cut));
    await open(alder, 'recordings');
    await inspect(alder, 'recording-upload');
    await upload(alder, 'Choose a recording', { name: 'cut.wav.gz', mimeType: 'application/gzip', buffer });
    const diagnosis = card(alder, 'Diagnosis');
    await see(
      diagnosis,
      /^An MSD passed its CRC but cannot be decoded.*before an acknowledgement could come/,
    );
    await see(diagnosis, /ends at 4.0 s/);
    await see(alder, 'It passed its CRC but cannot be decoded');
    await until(async () => (await alder.locator('audio').count()) === 0);
    await inspect(alder, 'recording-cut');

    const uplink = joined(silence(1.9), undecodable(2));
    const bad = {
      name: 'bad.wav',
      mimeType: 'audio/wav',
      buffer: Buffer.from(writeWav(uplink, PULL.downlink)),
    };
    await alder.getByLabel(/known to use the event's coding profile/).check();
    await upload(alder, 'Choose a recording', bad);
    await see(diagnosis, /CRC failed 2 times.*5 LL-ACKs and AL-ACK 2.*acknowledged a bad one/);
    for (const words of [/CRC failed/, /LL-ACK/, /AL-ACK 2/])
      await see(alder.getByRole('img', { name: /Ladder diagram/ }), words);
    await inspect(alder, 'recording-bad-crc');
  });

  test('the organiser goes from the board to a dispute, and rules', async () => {
    await world.birch.api.disputeSession({ sessionId, body: { comment: 'The cable was loose' } });
    await open(organiser, '');
    await see(card(organiser, 'Waiting for your ruling'), 'Alder IVS ↔ Birch PSAP');
    await inspect(organiser, 'organiser-home');
    await follow(organiser, 'Board');
    await see(card(organiser, 'Tests that fail most'), 'TD_BAS_02');
    const kpis = card(organiser, 'KPIs side by side');
    await see(kpis, /^261$/);
    const call = { key: key(), kind: 'ecall', established: true, voice: true, msd: 'ok' };
    await world.alder.api.addCall({ sessionId, technology: 'GSM', body: call });
    await inspect(organiser, 'board');
    await see(kpis, /^262$/);
    await follow(organiser, '1 NO · 1 OK disputed');
    await see(organiser, 'The cable was loose');
    await submitDialog(organiser, 'Rule on the results', 'Rule', { Reasons: 'Both heard it' });
    await see(organiser, 'Organiser ruled: upheld');
    await follow(organiser, 'History');
    await see(organiser, 'Session ruled');
    await see(organiser, 'GSM · eCall · No voice · MSD good');
    await open(organiser, 'settings/audit');
    await see(organiser, 'Cedar PSAP · software: 3.0');
    await inspect(organiser, 'audit');
  });

  test('the wall screen names no vendor, even for an organiser', async () => {
    await open(organiser, 'wall');
    await see(organiser, 'Sessions started');
    expect(await organiser.locator('body').innerText()).not.toMatch(/Alder|Birch|Cedar/);
    await inspect(organiser, 'wall');
  });

  test("a deadline is typed in the event's zone, and a refusal keeps what was typed", async () => {
    await open(organiser, 'settings');
    await fill(organiser, { 'IFS forms': '2099-10-01T17:00', 'What simulators may dial': '112' });
    await click(card(organiser, 'Deadlines'), 'Save');
    await see(organiser, 'Deadlines: saved');
    expect((await world.organiser.api.getEvent({ eventId: world.eventId })).ifsDeadline).toBe(
      '2099-10-01T15:00:00.000Z',
    );
    await click(card(organiser, 'SIP line'), 'Save');
    await see(card(organiser, 'SIP line').getByRole('alert'), /emergency/i);
    expect(await organiser.getByLabel('What simulators may dial').inputValue()).toBe('112');
    await click(organiser, 'Add a set of thresholds');
    await inspect(organiser, 'settings');
  });

  test("the simulator's acknowledgements are set, within their limits", async () => {
    await open(organiser, 'settings');
    const acks = card(organiser, 'Acknowledgements');
    await fill(acks, { 'Application-layer': '2' });
    await click(acks, 'Save');
    await see(acks.getByRole('alert'), 'from 3 to 10');
    await fill(acks, { 'Application-layer': '6' });
    await click(acks, 'Save');
    await see(organiser, 'Acknowledgements: saved');
    const { acks: saved } = await world.organiser.api.getEvent({ eventId: world.eventId });
    expect(saved).toEqual({ link: 2, application: 6 });
  });

  test('a coding profile is uploaded, and taken back', async () => {
    const profile = card(organiser, 'Modem coding profile');
    const buffer = Buffer.from(zip({ 'rom.c': bytes(cSource(foreignProfile(1))) }));
    await upload(organiser, 'Upload the TS 26.268 archive', {
      name: 'a.zip',
      mimeType: 'application/zip',
      buffer,
    });
    await see(profile, 'ts26268');
    await click(profile, 'Go back to builtin');
    await click(organiser.getByRole('dialog'), 'Go back to builtin');
    await see(profile, /^builtin$/);
  });

  test('a long list of companies comes in pages, and is searched whole', async () => {
    const { eventId } = world;
    const data = Array.from({ length: 20 }, (_, n) => ({ eventId, name: `Vendor ${10 + n}` }));
    await world.service.db.company.createMany({ data });
    await open(organiser, 'people?page=2');
    await see(organiser, 'Page 2 of 2');
    expect(await organiser.getByRole('heading', { name: /^Vendor/ }).count()).toBe(3);
    await fill(organiser, { 'Find a company': 'birch' });
    await see(organiser, 'Birch admin');
  });

  test.each([
    ['Devices', 'devices', 'Cedar PSAP'],
    ['Events', '..', 'October 2099'],
  ])('%s is accessible, and fits a phone', async (name, path, text) => {
    await open(organiser, path);
    await see(organiser, text);
    await inspect(organiser, name.toLowerCase());
  });

  test('a replan shows what it changes before it is published', async () => {
    const sessionOf = async () =>
      (
        await world.organiser.api.listSessions({
          eventId: world.eventId,
          query: { deviceId: world.cedar.ivs.id },
        })
      ).items.find(({ filler }) => !filler);
    const { id, slot } = await sessionOf();
    await world.organiser.api.moveSession({ sessionId: id, body: { pinned: false } });
    await world.cedar.api.updateDevice({
      deviceId: world.cedar.ivs.id,
      body: { unavailableSlotIds: [slot.id] },
    });
    await open(organiser, 'schedule/draft');
    await click(organiser, 'Generate a draft');
    await see(card(organiser, 'What changes for vendors'), /Mon 12 Oct, 14:00–16:00 CEST, Bed \d → /);
    await see(card(organiser, 'Pairs without a session'), 'Cedar IVS ↔ Cedar PSAP');
    await inspect(organiser, 'replan');
    expect((await sessionOf()).slot.id).toBe(slot.id);
    await submitDialog(organiser, 'Publish', 'Publish now');
    await until(async () => (await sessionOf()).slot.id !== slot.id);

    // Five pairs of vendors, and none of the fillers that idle devices were given.
    await follow(organiser, 'Board');
    await see(organiser, /^1 of 5$/);
    await see(card(organiser, 'Who has met whom'), 'upheld');
    expect(await organiser.getByRole('columnheader', { name: /^Simulated PSAP/ }).count()).toBe(0);
  });

  test('a person who is made an observer loses the sheet that they have open, and is told of a lost entry', async () => {
    const { eventId } = world;
    await open(alder, `sessions/${sessionId}/evidence`);
    await click(alder, 'Allow changes');
    let held;
    await alder.route('**/comments?mayWithdraw=*', (route) => (held = route), { times: 1 });
    await fill(alder, { Comment: 'Too late' });
    await click(alder, 'Add');
    await until(() => held);
    await world.organiser.api.changeRole({
      eventId,
      userId: world.alder.admin.me.id,
      body: { role: 'observer' },
    });
    await see(alder, 'There is nothing here for you');
    await held.continue();

    await follow(alder, 'Go to your event');
    await see(alder, 'Sessions started');
    await see(alder, 'One of your entries was not recorded');
    await inspect(alder, 'observer-home');
    await submitDialog(alder, 'Show it', 'Discard');
    await world.organiser.api.removeMember({ eventId, userId: world.alder.admin.me.id });
    await see(alder, 'There is nothing here for you');
  });

  test('pages have a strict policy and a fresh nonce; assets are compressed and cached for good', async () => {
    const get = (path) => fetch(world.service.url + path);
    const [page, again] = [await get('/events/any/page'), await get('/')];
    const policy = page.headers.get('content-security-policy');
    expect(policy).not.toMatch(/unsafe|\*/);
    expect(policy).not.toBe(again.headers.get('content-security-policy'));
    const { headers } = await get(/\/assets\/[\w-]+\.js/.exec(await page.text())[0]);
    expect(headers.get('cache-control')).toMatch(/immutable/);
    expect(headers.get('content-encoding')).toMatch(/gzip|br/);
    for (const path of ['/api/nothing', '/assets/nothing.js']) expect((await get(path)).status).toBe(404);
  });
});
