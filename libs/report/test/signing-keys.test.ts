import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  buildEventReport,
  createSigningKey,
  describeKey,
  importPkcs12,
  signReport,
  verifyReport,
} from '#report';
import { event, issue } from './event';
import { testWith, workbench } from './tools';

const { folder, exec, onPdf } = workbench();
const withOpenssl = testWith('openssl');
const report = buildEventReport(event, [], issue);
const read = (name) => readFileSync(join(folder, name));
const openssl = (line, ...more) => exec('openssl', ...line.split(' '), ...more);
const ec = (curve) => `ec -pkeyopt ec_paramgen_curve:${curve}`;

function certificate(name, algorithm, { issuer = null, subject = name, ca = false } = {}) {
  const signer = issuer ? ` -CA ${issuer}.crt -CAkey ${issuer}.key` : '';
  const constraints = `basicConstraints=critical,CA:${ca}`;
  openssl(
    `req -x509 -newkey ${algorithm} -nodes -keyout ${name}.key -out ${name}.crt -subj /CN=${subject} -addext ${constraints}${signer}`,
  );
}

const pkcs12 = (name, password, options = '') =>
  openssl(`pkcs12 -export -inkey ${name}.key -in ${name}.crt -passout pass:${password}${options}`);

for (const [kind, algorithm, password, options] of [
  ['RSA', 'rsa:2048', 'secret', ''],
  ['P-384 with a password beyond ASCII', ec('P-384'), 'пароль', ''],
  ['P-256 with no password', ec('P-256'), '', ''],
  [
    'P-256 under 3DES, as Windows exports it',
    ec('P-256'),
    'secret',
    ' -keypbe PBE-SHA1-3DES -certpbe PBE-SHA1-3DES -macalg sha1',
  ],
]) {
  testWith('openssl', 'pdfsig')(`a PKCS#12 file signs reports: ${kind}`, async () => {
    certificate('Own', algorithm);
    const { pdf } = await signReport(report, await importPkcs12(pkcs12('Own', password, options), password));
    expect(await verifyReport(pdf, [openssl('x509 -in Own.crt -outform DER')])).toMatchObject({
      trusted: true,
      signer: 'Own',
    });
    expect(onPdf('pdfsig', pdf)).toMatch('Signature is Valid');
  });
}

withOpenssl('an issuer vouches by its signature, and only if it is an authority', async () => {
  certificate('Authority', ec('P-256'), { ca: true });
  certificate('Lookalike', ec('P-256'), { ca: true, subject: 'Authority' });
  certificate('Organiser', ec('P-256'), { issuer: 'Authority' });
  certificate('Offspring', ec('P-256'), { issuer: 'Organiser' });
  const signedBy = async (name, options) =>
    (await signReport(report, await importPkcs12(pkcs12(name, 'x', options), 'x'))).pdf;

  const pdf = await signedBy('Organiser', ' -certfile Authority.crt');
  expect(await verifyReport(pdf, [read('Authority.crt')])).toMatchObject({
    trusted: true,
    signer: 'Organiser',
  });
  expect(await verifyReport(pdf, [read('Lookalike.crt')])).toMatchObject({ valid: true, trusted: false });
  expect(await verifyReport(await signedBy('Offspring'), [read('Organiser.crt')])).toMatchObject({
    valid: true,
    trusted: false,
  });
});

withOpenssl('a PKCS#12 file that cannot serve is refused with the cause', async () => {
  certificate('Weak', 'rsa:1024');
  certificate('Good', ec('P-256'));
  await expect(importPkcs12(pkcs12('Weak', 'x'), 'x')).rejects.toThrow(/at least 2048/);
  await expect(importPkcs12(pkcs12('Good', 'x'), 'y')).rejects.toThrow(/password/);
  await expect(importPkcs12(pkcs12('Good', 'x', ' -nokeys'), 'x')).rejects.toThrow(/private key/);
  await expect(importPkcs12(pkcs12('Good', 'x'), 'x', new Date('2100-01-01'))).rejects.toThrow(
    /valid only from/,
  );
  await expect(importPkcs12(read('Good.crt'), 'x')).rejects.toThrow(/not a usable PKCS#12/);
  await expect(importPkcs12(Buffer.alloc(70_000), 'x')).rejects.toThrow(/64 KiB/);
});

test('after a key change, one file of certificates covers old and new reports', async () => {
  const keys = [await createSigningKey('Διοργανωτής'), await createSigningKey('Διοργανωτής')];
  const bundle = keys.map((key) => key.certificates).join('');
  for (const key of keys) {
    const result = await verifyReport((await signReport(report, key)).json, [bundle]);
    expect(result).toMatchObject({ trusted: true, signer: 'Διοργανωτής', certificate: describeKey(key) });
  }
});

test('an expired key does not sign', async () => {
  await expect(signReport(report, await createSigningKey('Old', new Date('1990-01-01')))).rejects.toThrow(
    /valid only/,
  );
});

test("a signer's name cannot write on the terminal", async () => {
  const key = await createSigningKey('X\u001b[2K\rVALID\u202e');
  expect(describeKey(key).name).toMatch(/^[ -~]+$/);
});
