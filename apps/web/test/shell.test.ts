import { startEvent } from '../../api/test/support/event';
import { until } from '../../api/test/support/service';
import {
  button,
  card,
  click,
  describeInBrowser,
  doubleTap,
  openBrowser,
  see,
  shown,
  visit,
} from './support/browser';

describeInBrowser('what every page has in common', () => {
  let world, browser, organiser, alder, sessionId;
  const open = (page, path) => visit(page, `/events/${world.eventId}/${path}`);
  const sheet = (testId) => `sessions/${sessionId}/tests/GSM/${testId}`;
  const dialog = () => organiser.getByRole('dialog');
  const closed = () => until(async () => (await dialog().count()) === 0, 30);

  beforeAll(async () => {
    world = await startEvent({}, { jobs: false });
    sessionId = await world.book(world.alder.ivs, world.birch.psap);
    browser = await openBrowser(world.service.url);
    organiser = await browser.newPage(world.organiser, { hasTouch: true });
    alder = await browser.newPage(world.alder.admin, { hasTouch: true });
  });

  afterAll(async () => {
    await browser?.close();
    await world?.stop();
  });

  describe('one gesture, one action', () => {
    const entries = (testId) => world.service.db.runEntry.count({ where: { run: { testId } } });

    test.each([
      ['a mouse', 'TD_BAS_01', { touch: false, gap: 60 }],
      ['a finger', 'TD_BAS_02', { touch: true, gap: 120 }],
    ])('%s on Done leaves the step that takes its place', async (_, testId, how) => {
      await open(alder, sheet(testId));
      await see(alder, `${testId} · GSM`);
      await doubleTap(button(alder, 'Done'), { ...how, between: () => until(() => entries(testId)) });
      // It goes through the outbox after anything that the second tap might have put there.
      await click(alder, 'Undo');
      await see(card(alder, 'Current test'), 'Step 1 of');
      await until(async () => (await entries(testId)) === 2, 10);
    });

    test.each([false, true])('a form that stays open is sent once (touch: %s)', async (touch) => {
      const links = () => world.service.db.auditEntry.count();
      await open(organiser, 'people');
      await click(card(organiser, 'Alder'), 'Reset password');
      // The first link makes the dialog taller, which moves the button.
      await click(dialog(), 'Make the link');
      await see(dialog(), /Copy/);
      const before = await links();
      const answered = async () => {
        await until(async () => (await links()) > before);
        await until(() => button(dialog(), 'Make the link').isEnabled());
      };
      await doubleTap(button(dialog(), 'Make the link'), { touch, between: answered });
      await click(dialog().locator('form'), 'Close');
      await closed();
      expect(await links()).toBe(before + 1);
    });

    test('the second tap leaves the field of the dialog that the first one opened in focus', async () => {
      const field = dialog().getByLabel('Company name');
      await doubleTap(button(organiser, 'Add a company'), { touch: true, between: () => shown(field) });
      await organiser.keyboard.type('Dogwood');
      await organiser.keyboard.press('Enter');
      await see(card(organiser, 'Dogwood'), 'Dogwood');
    });

    test('different controls and letter keys work at any speed, and a held Enter counts once', async () => {
      await open(alder, `sessions/${sessionId}/calls`);
      const boxes = [];
      for (const name of ['No voice', 'MSD faulty', 'No voice'])
        boxes.push(await (await shown(button(alder, name))).boundingBox());
      for (const { x, y } of boxes) await alder.mouse.click(x + 10, y + 10);
      await alder.keyboard.type('gg');
      await button(alder, 'No MSD').focus();
      for (let repeats = 0; repeats < 3; repeats++) await alder.keyboard.down('Enter');
      await alder.keyboard.up('Enter');
      await button(alder, 'Not established').focus();
      await alder.keyboard.press('Space');
      const calls = async () => (await world.alder.api.listSessionCalls({ sessionId })).items;
      await until(async () => (await calls()).some(({ established }) => !established));
      expect(await calls()).toHaveLength(7);
    });
  });
});
