import { approve, pass, startEvent } from '../../api/test/support/event';
import { card, click, describeInBrowser, fill, inspect, openBrowser, see, upload } from './support/browser';

describeInBrowser('signed reports', () => {
  let world, browser, report;

  beforeAll(async () => {
    world = await startEvent({}, { threads: 1 });
    const { alder, birch, organiser, eventId } = world;
    const sessionId = await world.book(alder.ivs, birch.psap);
    await pass(alder, sessionId, 'TD_BAS_01');
    await approve(sessionId, alder, birch);
    report = await alder.api.signSessionReport({ sessionId });
    for (const named of [true, false]) await organiser.api.signEventReport({ eventId, body: { named } });
    browser = await openBrowser(world.service.url);
  });
  afterAll(async () => {
    await browser?.close();
    await world.stop();
  });

  test('the list tells the kinds apart, and signs again after a new name', async () => {
    const { organiser, alder, eventId } = world;
    await organiser.api.updateDevice({ deviceId: alder.ivs.id, body: { name: 'Alder One' } });
    const page = await browser.newPage(organiser);
    await page.goto(`/events/${eventId}/reports`);
    const list = card(page, 'Signed reports');
    await see(list, 'Anonymous event report: Example');
    await see(list, 'Event report with names: Example');
    const row = list.getByRole('listitem').filter({ hasText: 'Session report: Alder IVS' });
    await see(row, 'Names or dates changed since');
    await inspect(page, 'reports-renamed');
    await click(row, 'Sign again');
    await see(list, 'Session report: Alder One');
    await see(row, 'Replaced');
    expect(await row.getByRole('button', { name: 'Sign again' }).count()).toBe(0);
  });

  test("a stranger learns a hash's status and nothing else, and hears of a revoked key", async () => {
    const { organiser, eventId } = world;
    const [latest] = (await organiser.api.listReports({ eventId })).items;
    const page = await browser.newPage();
    await page.goto(`/verify?hash=${latest.hash}`);
    await see(page, 'On record and current');
    await inspect(page, 'verify-hash');
    await fill(page, { 'Or give its hash': report.hash.slice(1) });
    await page.keyboard.press('Enter');
    await see(page, 'and this has 63');
    await fill(page, { 'Or give its hash': report.hash.toUpperCase().replace(/.{8}/g, '$& ') });
    await click(page, 'Check the hash');
    await see(page, 'Ask for the latest revision');
    expect(await page.getByText(/Alder|Birch/).count()).toBe(0);

    await organiser.api.createSigningKey({ body: { name: 'Example Lab' } });
    await organiser.api.revokeSigningKey({ keyId: (await organiser.api.listSigningKeys())[1].id });
    const file = await organiser.api.downloadReport({ eventId, reportId: latest.id });
    const buffer = Buffer.from(await file.arrayBuffer());
    await upload(page, 'Choose a file', { name: 'report.pdf', mimeType: 'application/pdf', buffer });
    await see(page, 'Signed with a revoked key');
    await inspect(page, 'verify-revoked-key');
  });
});
