import { join } from 'node:path';
import { startEvent } from '../../api/test/support/event';
import { addDeviceOn, simulateOn } from '../../api/test/support/ng-event';
import { key } from '../../api/test/support/service';
import {
  card,
  click,
  describeInBrowser,
  inspect,
  openBrowser,
  press,
  see,
  shown,
  submitDialog,
  upload,
  visit,
} from './support/browser';

describeInBrowser('NG-eCall on screen', () => {
  let world, browser, page;
  const open = (path) => visit(page, `/events/${world.eventId}/${path}`);

  beforeAll(async () => {
    world = await startEvent({ technologies: ['GSM'] });
    browser = await openBrowser(world.service.url);
    page = await browser.newPage(world.organiser);
  });

  afterAll(async () => {
    await browser?.close();
    await world?.stop();
  });

  test('the organiser switches LTE on and marks a test PSAP', async () => {
    const body = { sipAddress: 'sip:desk@127.0.0.1:5999' };
    await world.birch.api.updateDevice({ deviceId: world.birch.psap.id, body });
    await open('settings');
    const scope = card(page, 'Tests in scope');
    await press(await shown(scope.getByLabel('LTE', { exact: true })));
    await click(scope, 'Save');
    expect(await (await shown(scope.getByLabel(/^NG_MSD_01/))).isChecked()).toBe(true);
    await submitDialog(page, 'Mark as a test PSAP', 'Mark as a test PSAP');
    await see(card(page, 'Test PSAPs'), 'Take the mark off');
    await inspect(page, 'ng-settings');
  });

  test("importing the NG form keeps the other form's answers", async () => {
    const { id: deviceId } = world.alder.ivs;
    await world.alder.api.updateDevice({ deviceId, body: { technologies: ['GSM', 'LTE'] } });
    await open(`devices/${deviceId}/ifs`);
    await upload(page, 'Import a file', join(__dirname, '../../../samples/ng-ivs-full.csv'));
    await click(page, 'Use these answers');
    await see(card(page, 'Your form'), 'Deviations');
    await click(page, 'Submit the IFS');
    await see(page, 'Submitted as revision');
    await inspect(page, 'ng-ifs');
  });

  test('an NG sheet offers its own faults, and the ladder shows SIP messages with parts and findings', async () => {
    const { alder, birch } = world;
    const sessionId = await world.book(
      await addDeviceOn(alder, 'IVS', ['GSM', 'LTE'], { simulated: true }),
      await addDeviceOn(birch, 'PSAP', ['GSM', 'LTE'], { simulated: true }),
    );
    await open(`sessions/${sessionId}/tests/LTE/NG_SIP_01`);
    await click(page, 'Options: Run on the simulator');
    await (await shown(page.getByPlaceholder('Search').last())).fill('bare-lf');
    await press(await shown(page.getByRole('option', { name: /^ivs-bare-lf/ })));
    await page.keyboard.press('Tab');
    await click(page.getByRole('dialog'), 'Run');
    const call = card(page, 'The call');
    await see(call, 'INVITE + MSD (!)');
    await see(call, /^Part 2: application\/EmergencyCallData\.eCall\.MSD/i);
    await see(call, 'tolerated');
    await see(call, 'Packet capture, for Wireshark');
    await inspect(page, 'ng-ladder');

    await simulateOn(alder, sessionId, 'LTE', { testIds: ['NG_KPI_03'], calls: 2, recordings: false });
    const body = { key: key(), kind: 'ecall', established: true, voice: true, msd: 'ok', blockedSeconds: 5 };
    await alder.api.addCall({ sessionId, technology: 'GSM', body });
    await open('board?results=simulated');
    await shown(page.getByRole('heading', { name: 'NG-eCall', exact: true }));
    await see(page, 'In-band eCall: PSAP');
    await inspect(page, 'ng-board');
  });

  test("the editor offers the ims kit's words", async () => {
    await open('catalogue/edit/NG_REF_01');
    await shown(page.locator('select:has(option:checked[value=no-redial])'));
    expect(await page.getByText('unknown to the kit').count()).toBe(0);
  });
});
