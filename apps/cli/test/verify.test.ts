import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSigningKey } from '#report';
import { cli, ROOT, sample, scratchFolder } from './cli';

const stored = (name) => join(ROOT, 'libs/report/test/fixtures', name);
const folder = scratchFolder();

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test("a report is trusted with the organiser's certificate", async () => {
  const { code, json } = await cli('verify', stored('v1.pdf'), '--trust', stored('v1.crt'), '--json');
  expect([code, json()]).toMatchObject([0, { valid: true, trusted: true, signer: 'Example Events' }]);
});

test('without a certificate it is intact, and the signer is only a claim', async () => {
  const { code, stdout } = await cli('verify', stored('v1.signed'));
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/^INTACT, NOT TRUSTED[^]*Claims to be +Example Events/),
  ]);
});

test('the answer is no for another signer and for a changed file', async () => {
  const other = saved('other.pem', (await createSigningKey('Example Events')).certificates);
  const untrusted = await cli('verify', stored('v1.pdf'), '--trust', other, '--json');
  expect([untrusted.code, untrusted.json()]).toMatchObject([1, { valid: true, trusted: false }]);
  const changed = await cli(
    'verify',
    saved('r.json', readFileSync(stored('v1.signed'), 'utf8').replace('2026', '2027')),
    '--json',
  );
  expect([changed.code, changed.json()]).toMatchObject([1, { valid: false, trusted: false, signer: null }]);
});

test('a file that is no certificate is bad input', async () => {
  const { code, stderr } = await cli('verify', stored('v1.pdf'), '--trust', sample('calls.csv'));
  expect([code, stderr]).toEqual([2, expect.stringMatching(/calls.csv: That is not a certificate/)]);
});
