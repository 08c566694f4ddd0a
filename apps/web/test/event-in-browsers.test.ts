import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PASSWORD, startTestService, until } from '../../api/test/support/service';
import {
  button,
  card,
  click,
  describeInBrowser,
  fill,
  follow,
  inspect,
  openBrowser,
  see,
  shown,
  submitDialog,
  upload,
  visit,
} from './support/browser';

const MARKUP = '<img src=x onerror=alert(1)> & <b>Sons</b>';
const sample = (name) => join(__dirname, '../../../samples', name);

let broken = false;

/** A test that goes on from where the last one ended. */
const chapter = (name, steps) =>
  test(name, async () => {
    if (broken) throw new Error('An earlier chapter failed.');
    broken = true;
    await steps();
    broken = false;
  });

describeInBrowser('an organiser and two vendors, from set-up to a verified report', () => {
  let service, browser, organiser, alder, birch, customer, report;
  const invitations = {};
  const sheet = (page) => card(page, 'Current test');
  const logOf = (testId) =>
    service.db.runEntry.findMany({ where: { run: { testId } }, orderBy: { position: 'asc' } });

  beforeAll(async () => {
    service = await startTestService();
    browser = await openBrowser(service.url);
    [organiser, alder, birch] = await Promise.all(
      ['block', 'allow', 'block'].map((serviceWorkers) => browser.newPage(null, { serviceWorkers })),
    );
  });

  afterAll(async () => {
    await browser?.close();
    await service?.stop();
  });

  chapter('the organiser sets up an event and invites two companies', async () => {
    await organiser.goto(service.setupUrl);
    await fill(organiser, { 'Your name': 'Organiser', Email: 'organiser@event.example', Password: PASSWORD });
    await inspect(organiser, 'set-up');
    await click(organiser, 'Create the account');
    await fill(organiser, {
      Name: 'Example eCall event',
      'First day': '2099-10-12',
      'Last day': '2099-10-13',
    });
    await organiser.getByLabel('Time zone').selectOption('Europe/Berlin');
    await inspect(organiser, 'first-event');
    await click(organiser, 'Create the event');
    await see(organiser, 'It takes at least two');
    await inspect(organiser, 'checklist');

    await follow(organiser, 'Add');
    for (const [name, email] of [
      ['Alder', 'admin@alder.example'],
      [MARKUP, 'admin@birch.example'],
    ]) {
      await submitDialog(organiser, 'Add a company', 'Add', { 'Company name': name });
      await click(card(organiser, name), 'Invite');
      await fill(organiser, { Email: email });
      await click(organiser, 'Make the invitation');
      invitations[name] = await organiser.getByLabel('One-time link').inputValue();
      await organiser.keyboard.press('Escape');
    }
    await inspect(organiser, 'people');
  });

  chapter('the vendors join, register devices and submit their IFS, by hand and from a file', async () => {
    for (const [page, company, person, role, name] of [
      [alder, 'Alder', 'Alder admin', 'IVS', 'Alder TCU'],
      [birch, MARKUP, 'Birch admin', 'PSAP', 'Birch Desk'],
    ]) {
      await page.goto(invitations[company]);
      await fill(page, { 'Your name': person, Password: PASSWORD });
      await click(page, 'Join the event');
      await follow(page, 'Register a device');
      await click(page, 'Register a device');
      await page.getByLabel('Role').selectOption(role);
      await fill(page, { Name: name, 'Long number': role === 'PSAP' ? '+44 20 7946 0112' : '' });
      await click(page, 'Register');
      await see(page, `IFS of ${name}`);
    }

    expect(await button(alder, 'Submit the IFS').isDisabled()).toBe(true);
    await alder.getByRole('radiogroup', { name: 'Automatic redial' }).getByLabel('No').check();
    await see(alder, 'Reports will show it as a deviation');
    await click(alder, 'Answer Yes to the 14 left');
    await see(alder, '31 of 33');
    await inspect(alder, 'ifs');
    await click(alder, 'Submit the IFS');
    await see(alder, 'Submitted as revision');

    await upload(birch, 'Import a file', sample('psap-full.csv'));
    await see(birch, 'It changes 8 answers');
    await inspect(birch, 'ifs-import');
    await click(birch, 'Use these answers');
    await click(birch, 'Submit the IFS');
    await see(birch, 'Submitted as revision');
    await Promise.all([alder, birch].map((page) => follow(page, 'Home')));
  });

  chapter("the published schedule reaches the vendors' home, in the event's zone", async () => {
    await follow(organiser, 'Home');
    await see(organiser, '2 of 2 submitted');
    await follow(organiser, 'Plan');
    await organiser.getByLabel('Give idle devices').uncheck();
    await click(organiser, 'Generate a draft');
    await see(organiser, 'Proven best');
    await click(organiser, 'Move Alder TCU ↔ Birch Desk');
    await organiser.getByRole('dialog').getByLabel('Slot').selectOption('Mon 12 Oct, 11:00–13:00 CEST');
    await click(organiser, 'Save');
    await see(organiser, 'Edited by hand');
    await inspect(organiser, 'draft');
    await submitDialog(organiser, 'Publish', 'Publish now');

    const next = card(alder, 'Next: Alder TCU ↔ Birch Desk');
    for (const text of ['Mon 12 Oct, 11:00–13:00 CEST', MARKUP, '+442079460112']) await see(next, text);
    expect(await alder.locator('main img').count()).toBe(0);
    await inspect(alder, 'vendor-home');
  });

  chapter("each side records by key, and sees the other's presence and entries", async () => {
    await Promise.all([alder, birch].map((page) => follow(page, 'Open the sheet')));
    await see(alder, 'Birch admin is here');
    await see(alder, 'needs IVS_auto_redial');
    await see(sheet(alder), 'Your turn');
    await alder.keyboard.press('p');
    await see(sheet(birch), 'Step 2 of 8');
    await see(sheet(birch), 'Your turn');
    await click(birch, 'Pass');
    await see(sheet(alder), 'Step 3 of 8');
    await inspect(alder, 'sheet');

    const reads = [];
    for (const page of [alder, birch])
      page.on('request', (request) => request.method() === 'GET' && reads.push(request.url()));
    await click(alder, 'Pass the whole test');
    await see(sheet(birch), 'OK · Passed');
    // Only after a moment: a key pressed at once was meant for the step before.
    await shown(button(birch, 'Undo').and(birch.locator(':enabled')));
    await birch.keyboard.press('u');
    await see(sheet(alder), 'Step 3 of 8');
    await birch.keyboard.press('a');
    await see(sheet(alder), 'OK · Passed');
    // A result costs its own request and no other.
    expect(reads).toEqual([]);
  });

  chapter('entries made without the network survive a reload, and each is sent once', async () => {
    await alder.evaluate('navigator.serviceWorker.ready.then(() => true)');
    await alder.context().setOffline(true);
    await see(alder, 'No connection');
    await alder.keyboard.press('n');
    await see(sheet(alder), 'MSD transfer in push mode');
    await alder.keyboard.press('p');
    await see(sheet(alder), 'Step 2 of 9');
    await alder.keyboard.press('f');
    await fill(alder, { 'What did you see': 'No initiation signal' });
    await alder.keyboard.press('Enter');
    await fill(alder, { Comment: 'Cable was loose' });
    await click(alder, 'Add');

    await alder.reload();
    await see(alder, '3 entries are kept on this device');
    await see(sheet(alder), 'NO · Failed');
    await inspect(alder, 'sheet-offline');
    expect(await logOf('TD_BAS_02')).toEqual([]);

    // The first entry arrives, but its answer is lost.
    await alder.context().route(
      '**/entries?*',
      async (route) => {
        await route.fetch();
        await route.abort();
      },
      { times: 1 },
    );
    await alder.context().setOffline(false);
    await until(() => alder.evaluate("!Object.keys(localStorage).some((key) => key.startsWith('outbox:'))"));
    expect((await logOf('TD_BAS_02')).map(({ entry, comment }) => [entry.result, comment])).toEqual([
      ['done', null],
      ['fail', 'No initiation signal'],
    ]);
    expect(await service.db.comment.count()).toBe(1);
    await birch.keyboard.press('n');
    await see(sheet(birch), 'Step 2: No initiation signal');
    await see(birch, 'Cable was loose');
  });

  chapter(
    "an entry that loses to the partner's is shown beside it, and takes those after it along",
    async () => {
      await Promise.all([alder, birch].map((page) => follow(page, 'Next test')));
      await see(sheet(alder), 'Voice after the AL-ACK');
      await alder.context().setOffline(true);
      await click(alder, 'Done');
      await click(alder, 'Pass');
      await see(alder, '2 entries are kept');
      await submitDialog(birch, 'Not applicable', 'Record NA', { Why: 'No handset' });
      await until(async () => (await logOf('TD_BAS_03')).length === 1);
      await alder.context().setOffline(false);

      const conflict = alder
        .getByRole('alert')
        .filter({ hasText: 'Birch admin recorded a result for TD_BAS_03 first' });
      for (const text of ['GSM · Step 1 done', 'GSM · Step 2 passed', 'No handset · Birch admin'])
        await see(conflict, text);
      await inspect(alder, 'sheet-conflict');
      await click(conflict, 'Keep mine as a comment');
      await see(birch, 'Entered but not recorded');
      expect((await logOf('TD_BAS_03')).map(({ author }) => author)).toEqual(['Birch admin']);
      await click(birch, 'Undo');
      await click(birch, 'Done');
      await see(sheet(alder), 'Step 2 of');
    },
  );

  chapter('a failure being described is not lost when the partner ends the test first', async () => {
    await click(alder, 'Fail');
    await alder.keyboard.type('No ');
    await submitDialog(birch, 'Out of time', 'Record OT');
    await see(alder, 'OT · Out of time');
    // Outside the dialog these letters would undo, pass all and go on.
    await alder.keyboard.type('audio in\n');
    await see(alder.getByRole('alert'), 'Step 2 failed · No audio in');
    await click(alder, 'Discard mine');
    expect((await logOf('TD_BAS_03')).map(({ entry }) => entry.type)).toEqual([
      'close',
      'undo',
      'step',
      'close',
    ]);
  });

  chapter('both approve, and one signs and downloads the report', async () => {
    await Promise.all([alder, birch].map((page) => follow(page, 'Approval')));
    expect(await button(alder, 'Sign the report').isDisabled()).toBe(true);
    for (const page of [birch, alder]) await submitDialog(page, 'Approve the results', 'Approve');
    await click(alder, 'Sign the report');
    const [download] = await Promise.all([alder.waitForEvent('download'), click(alder, 'Download PDF')]);
    report = {
      name: download.suggestedFilename(),
      mimeType: 'application/pdf',
      buffer: readFileSync(await download.path()),
    };
    expect(report.name).toMatch(/\.pdf$/);
    await inspect(alder, 'approval');

    // A stray key would withdraw the approvals.
    await birch.goBack();
    await see(sheet(birch), 'OT · Out of time');
    expect(await button(birch, 'Undo').count()).toBe(0);
    await click(birch, 'Allow changes');
    await button(birch, 'Undo').waitFor();
  });

  chapter('anyone can verify the report, and a changed one is refused', async () => {
    customer = await browser.newPage();
    await customer.goto('/verify');
    await upload(customer, 'Choose a file', report);
    await see(customer, 'Genuine and current');
    await see(customer, 'Alder TCU');
    await inspect(customer, 'verify');
    const changed = Buffer.from(report.buffer);
    changed[2000] ^= 1;
    await upload(customer, 'Choose a file', { ...report, buffer: changed });
    await see(customer, 'Not valid');
    expect(await customer.getByText('Alder TCU').count()).toBe(0);
  });

  chapter('a new signing key leaves the report good, and revoking it does not', async () => {
    await visit(organiser, '/signing-keys');
    await submitDialog(organiser, 'Make a key', 'Sign with it from now on', { Signer: 'Example Lab' });
    await see(organiser, 'Retired, still trusted');
    await inspect(organiser, 'keys');
    await upload(customer, 'Choose a file', report);
    await see(customer, 'Genuine and current');

    await organiser.goBack();
    await follow(organiser, 'Reports');
    await submitDialog(organiser, 'Revoke', 'Revoke for good', { Why: 'Wrong firmware' });
    await see(card(organiser, 'Approved, and ready to sign'), 'Alder TCU');
    await inspect(organiser, 'reports');
    await upload(customer, 'Choose a file', report);
    await see(customer, 'Genuine, but revoked');
  });

  chapter(
    'signing out asks about unsent entries, and leaves nothing in any tab for the next person',
    async () => {
      const address = alder.url();
      await alder.context().route('**/comments?mayWithdraw=*', (route) => route.fulfill({ status: 503 }));
      await follow(alder, 'Evidence');
      await click(alder, 'Allow changes');
      await fill(alder, { Comment: 'Our secret' });
      await click(alder, 'Add');
      await see(alder, '1 entry is kept on this device, and tried again');
      // A second tab, on a page that has no socket to tell it.
      const other = await alder.context().newPage();
      await other.goto('/msd');
      await see(other, 'Alder admin');

      await alder.getByRole('button', { name: /Account menu/ }).click();
      await alder.getByRole('menuitem', { name: 'Sign out' }).click();
      await see(alder.getByRole('dialog'), 'Comment: Our secret');
      await alder.getByLabel('Discard them').check();
      await Promise.all([alder.waitForEvent('load'), click(alder, 'Sign out')]);
      await shown(other.getByRole('link', { name: 'Sign in' }));
      for (const page of [alder, other])
        expect(await page.evaluate('JSON.stringify([localStorage, sessionStorage])')).not.toMatch(
          /Alder|secret/,
        );
      await other.close();

      await visit(alder, address);
      await fill(alder, { Email: 'admin@alder.example', Password: 'not the password' });
      await click(alder, 'Sign in');
      await shown(alder.getByRole('alert'));
      await inspect(alder, 'sign-in');
      await fill(alder, { Password: PASSWORD });
      await click(alder, 'Sign in');
      await see(card(alder, 'Session report'), 'Wrong firmware');
      expect(alder.url()).toBe(address);
    },
  );

  chapter(
    "a changed password ends another browser's sign-in, which keeps nothing to show offline",
    async () => {
      await alder.goto('about:blank');
      await visit(customer, '/account');
      await fill(customer, { Email: 'admin@alder.example', Password: PASSWORD });
      await click(customer, 'Sign in');
      await fill(customer, { 'Current password': PASSWORD, 'New password': 'another long password' });
      await click(customer, 'Change the password');
      await see(customer, 'Your password is changed');
      await inspect(customer, 'account');

      await alder.goBack();
      await shown(button(alder, 'Sign in'));
      expect(await alder.evaluate('sessionStorage.length')).toBe(0);
    },
  );
});
