import { widebandCapture } from '../../../libs/recording/test/sip-captures';
import { startEvent } from '../../api/test/support/event';
import { card, describeInBrowser, inspect, openBrowser, see, upload, visit } from './support/browser';

describeInBrowser('the recording page', () => {
  let world, browser;

  afterAll(async () => {
    await browser?.close();
    await world?.stop();
  });

  test("shows what became of each MSD in a capture's SIP", async () => {
    world = await startEvent();
    browser = await openBrowser(world.service.url);
    const page = await browser.newPage(world.alder.admin);
    await visit(page, `/events/${world.eventId}/recordings`);
    const file = { name: 'ng.pcap', mimeType: 'application/octet-stream', buffer: widebandCapture() };
    await upload(page, 'Choose a recording', file);
    await page.waitForURL(/recordings\/./);
    await world.alder.admin.finished({ id: page.url().split('/').at(-1) });
    for (const text of [
      /^At 0.00 s: .*names another part/,
      /^At 2.00 s: .*got no MSD/,
      /1 RTP stream, AMR-WB/,
    ])
      await see(card(page, 'Diagnosis'), text);
    await see(card(page, 'The call'), 'AMR-WB, octet-aligned');
    await see(page, 'MSD at 0.00 s, in SIP');
    await inspect(page, 'recording-sip');
  });
});
