import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildEventReport, createSigningKey } from '#report';
import { signDetached } from '../../../libs/report/src/signature/jws';
import { openKey } from '../../../libs/report/src/signature/keys';
import { event, issue } from '../../../libs/report/test/event';
import { cli, ROOT, scratchFolder } from './cli';

const folder = scratchFolder();

test('an expired certificate is not called valid and trusted, and the time is a claim', async () => {
  const [report, then] = [buildEventReport(event, [], issue), new Date('2001-01-01')];
  const key = await createSigningKey('Old', new Date('2000-06-01'));
  const [file, certificate] = [join(folder, 'old.json'), join(folder, 'old.pem')];
  writeFileSync(
    file,
    JSON.stringify({ report, signature: await signDetached(report, openKey(key, then), then) }),
  );
  writeFileSync(certificate, key.certificates);
  const { code, stdout } = await cli('verify', file, '--trust', certificate);
  expect(stdout).toMatch(
    /^INTACT, CERTIFICATE EXPIRED.*signer's own word.*expired on 2020-05-27, and nothing proves/,
  );
  expect([code, stdout]).toEqual([0, expect.stringMatching(/Signed +2001-01-01\S+, by the signer's clock/)]);
});

test('the answer is no where a time stamp is asked for and there is none', async () => {
  const [file, certificate] = ['v1.pdf', 'v1.crt'].map((name) =>
    join(ROOT, 'libs/report/test/fixtures', name),
  );
  const { code, stdout } = await cli('verify', file, '--trust', certificate, '--trust-time', certificate);
  expect([code, stdout]).toEqual([1, expect.stringMatching(/^INTACT, NO TRUSTED TIME STAMP/)]);
});
