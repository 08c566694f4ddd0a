import { startEvent } from '../../api/test/support/event';
import { key } from '../../api/test/support/service';
import {
  card,
  describeInBrowser,
  follow,
  inspect,
  openBrowser,
  see,
  submitDialog,
  visit,
} from './support/browser';

describeInBrowser("the organisers' page of jobs", () => {
  let world, browser;

  beforeAll(async () => {
    world = await startEvent({}, { jobs: false });
    browser = await openBrowser(world.service.url);
  });

  afterAll(async () => {
    await browser?.close();
    await world?.stop();
  });

  async function practise(company, count) {
    const { id: deviceId } = await world.addDevice(company, 'IVS', { name: 'Model', simulated: true });
    const { id: sessionId } = await company.api.startPractice({ deviceId });
    for (let n = 0; n < count; n++)
      await company.api.simulate({
        sessionId,
        technology: 'GSM',
        body: { key: key(), testIds: ['TD_BAS_10'] },
      });
    return sessionId;
  }

  test('shows the load, and cancels; the vendor reads who did it', async () => {
    const sessionId = await practise(world.alder, 3);
    const page = await browser.newPage(world.organiser);
    await visit(page, `/events/${world.eventId}`);
    await follow(page, 'Jobs');
    const load = card(page, 'Load by company');
    await see(load, '0 running · 3 waiting');
    await practise(world.birch, 1);
    await see(load, '0 running · 1 waiting');
    await see(card(page, 'Running and waiting'), 'Birch · Simulation');
    await inspect(page, 'jobs');

    const alder = load.getByRole('listitem').filter({ hasText: 'Alder' });
    await submitDialog(page, 'Cancel all waiting', 'Cancel all waiting', {}, alder);
    await submitDialog(page, 'Stop the job', 'Stop the job');
    await see(page, 'No job is running or waiting');

    const vendor = await browser.newPage(world.alder.admin);
    await visit(vendor, `/events/${world.eventId}/sessions/${sessionId}`);
    await see(vendor, 'Stopped by Organiser, an organiser of the event');
  });
});
