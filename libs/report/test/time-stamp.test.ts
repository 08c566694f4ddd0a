import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildEventReport, createSigningKey, signReport, verifyReport } from '#report';
import { attribute, bytesOf, children, octets, parse } from '../src/signature/der';
import { splitSignedPdf } from '../src/signature/pades';
import { requestTimeStamp } from '../src/signature/time-stamp-request';
import { event, issue } from './event';
import { startAuthority } from './time-stamp-authority';
import { testWith, workbench } from './tools';

const bench = workbench();
const withTools = testWith('openssl', 'pdfsig');
const report = buildEventReport(event, [], issue);
const DAY = 24 * 3600 * 1000;

let authority, key, stamped;
const sign = (settings = {}, signer = key) =>
  signReport(report, signer, { timeStampAuthority: { url: authority.url, ...settings } });
const verify = (file, authorities = [authority.root]) => verifyReport(file, [key.certificates], authorities);

async function start() {
  authority ??= await startAuthority(bench);
  authority.behave();
  key ??= await createSigningKey('Example Events');
  stamped ??= await sign();
}
afterAll(() => authority?.stop());

async function at(time, work) {
  const clock = jest.useFakeTimers({
    now: time,
    advanceTimers: true,
    doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask'],
  });
  return work().finally(() => clock.useRealTimers());
}

function partsOf(pdf) {
  const { cms } = splitSignedPdf(pdf);
  const signerInfo = children(children(children(children(children(parse(cms))[1])[0])[4])[0]);
  const token = bytesOf(attribute(signerInfo[6], '1.2.840.113549.1.9.16.2.14'));
  return { signature: octets(signerInfo[5]), token, signerInfo };
}
const hex = (bytes) => Buffer.from(bytes).toString('hex').toUpperCase();
const swapped = (pdf, from, to) => Buffer.from(pdf.toString('latin1').replace(from, to), 'latin1');

withTools('a stamped PDF satisfies pdfsig, and its token openssl', async () => {
  await start();
  expect(bench.onPdf('pdfsig', stamped.pdf)).toMatch(/Total document signed[^]*Signature is Valid/);
  const { signature, token } = partsOf(stamped.pdf);
  writeFileSync(join(bench.folder, 'signature'), signature);
  writeFileSync(join(bench.folder, 'token'), token);
  const checked = bench.exec(
    'openssl',
    ...'ts -verify -data signature -in token -token_in -CAfile Root.crt'.split(' '),
  );
  expect(String(checked)).toMatch('Verification: OK');
});

withTools("the time is an authority's word only if that authority is trusted for it", async () => {
  await start();
  const result = await verify(stamped.pdf);
  expect(result).toMatchObject({
    trusted: true,
    expired: false,
    timeStamp: { trusted: true, authority: { name: 'Clock' } },
  });
  expect(Math.abs(new Date(result.timeStamp.at) - new Date(result.signedAt))).toBeLessThan(120_000);
  const ownWord = expect.stringMatching(/signer's own word/);
  for (const others of [[], [key.certificates]])
    expect(await verify(stamped.pdf, others)).toMatchObject({
      timeStamp: { trusted: false },
      timeNote: ownWord,
    });
  expect(await verify(stamped.json)).toMatchObject({ trusted: true, timeStamp: null, timeNote: ownWord });
  expect((await verifyReport(stamped.pdf, [], [key.certificates, authority.root])).trusted).toBe(false);
});

withTools('an RSA authority that asks for a password stamps too', async () => {
  await start();
  authority.answer = (query, response) => response.end(authority.reply(query, 'rsa'));
  const { pdf } = await sign({
    url: authority.url.replace('//', '//lab:p%40ss@'),
    certificates: authority.root,
  });
  expect(authority.requests.at(-1).authorization).toBe(`Basic ${btoa('lab:p@ss')}`);
  expect((await verify(pdf)).timeStamp).toMatchObject({ trusted: true, authority: { name: 'RsaClock' } });
});

withTools('a stamp cannot be redated or taken away', async () => {
  await start();
  const year = (await verify(stamped.pdf)).timeStamp.at.slice(0, 10).replaceAll('-', '');
  const redated = swapped(stamped.pdf, hex(`\x18\x0f${year}`), hex('\x18\x0f20010101'));
  expect(await verify(redated)).toMatchObject({
    valid: false,
    reason: expect.stringMatching(/stamp does not match/),
  });

  const { cms } = splitSignedPdf(stamped.pdf);
  const tree = parse(cms);
  children(children(children(children(children(tree)[1])[0])[4])[0]).pop();
  const stripped = swapped(stamped.pdf, hex(cms), hex(tree.toBER()).padEnd(2 * cms.length, '0'));
  expect(await verify(stripped)).toMatchObject({
    valid: false,
    reason: expect.stringMatching(/stamp was taken/),
  });
});

withTools('an authority that fails is named with the cause, and without its password', async () => {
  await start();
  const { url, reply } = authority;
  const signature = Buffer.from('a signature');
  const digest = new Uint8Array(createHash('sha256').update(signature).digest());
  const earlier = reply(bench.exec('openssl', ...'ts -query -data Root.crt -sha256 -cert'.split(' ')));
  for (const [answer, cause, settings] of [
    [(_, response) => response.writeHead(503).end(), /HTTP status 503/],
    [(_, response) => response.writeHead(302, { location: url }).end(), /HTTP status 302/],
    [(_, response) => response.destroy(), /cannot be reached/],
    [(_, response) => response.write('0'), /did not answer within 0.2 s/, { timeoutSeconds: 0.2 }],
    [(_, response) => response.end('<html>Welcome to the guest network</html>'), /timestamp response/],
    [(_, response) => response.end(Buffer.alloc(100_000)), /larger than 24 KiB/],
    [(query, response) => response.end(reply(query, 'choosy')), /rejected.*not supported/],
    [(_, response) => response.end(earlier), /for another signature/],
    [(query, response) => response.end(reply(query)), /not one of those/, { certificates: key.certificates }],
  ]) {
    authority.answer = answer;
    const asked = { url: url.replace('//', '//lab:secret@'), ...settings };
    const { message } = await requestTimeStamp(asked, signature, digest, 'SHA-256').catch((error) => error);
    expect(message).toMatch(
      /^The time-stamping authority at 127\.0\.0\.1:\d+ gave no time stamp, so nothing was signed/,
    );
    expect(message).toMatch(cause);
    expect(message).not.toMatch('secret');
  }
});

withTools(
  'after the certificate has run out, only a trusted stamp shows that it signed in time',
  async () => {
    await start();
    const later = Date.now() + 21 * 365 * DAY;
    expect(await at(later, () => verify(stamped.pdf))).toMatchObject({
      trusted: true,
      expired: true,
      reason: expect.stringMatching(/expired on \S+, after the report was signed/),
    });
    expect((await at(later, () => verify(stamped.json))).reason).toMatch(
      /own word.*expired on.*nothing proves/,
    );
  },
);

withTools('a trusted stamp gives away a signer that set its clock back', async () => {
  await start();
  const old = await createSigningKey('Old', new Date('2000-01-02'));
  const { pdf } = await at(new Date('2001-01-01'), () => sign({}, old));
  expect(await verifyReport(pdf, [old.certificates], [authority.root])).toMatchObject({
    valid: true,
    trusted: false,
    reason: expect.stringMatching(/not valid at the time of signing/),
  });
});
