import { createHash, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import canonicalize from 'canonicalize';
import fc from 'fast-check';
import { decodeProtectedHeader, flattenedVerify } from 'jose';
import { InputError } from '#errors';
import * as lib from '#report';
import { renderPdf } from '../src/pdf/render';
import { openKey } from '../src/signature/keys';
import { signPdf } from '../src/signature/pades';
import { calls, event, issue, roundRobin } from './event';
import { testWith, workbench } from './tools';

const { onPdf, folder, exec } = workbench();
const sessions = roundRobin(3, 3, () => ({
  only: ['TD_BAS_01', 'TD_BAS_04'],
  fail: ['TD_BAS_04'],
  calls: calls(3),
}));
const reports = {
  session: lib.buildSessionReport(event, sessions[0], issue),
  device: lib.buildDeviceReport(event, sessions[0].devices[0], sessions, issue),
  event: lib.buildEventReport(event, sessions, issue),
  'event-named': lib.buildNamedEventReport(event, sessions, issue),
};
const signed = {};
let organiser, forger;

const verify = (file) => lib.verifyReport(Buffer.from(file), [organiser.certificates]);
const refused = (reason = /./) => ({
  valid: false,
  trusted: false,
  signer: null,
  reason: expect.stringMatching(reason),
});
const editJson = (from, to) => {
  const text = signed.session.json.toString();
  expect(text).toMatch(from);
  return text.replace(from, to);
};

beforeAll(async () => {
  // The forger's certificate has the very same name.
  [organiser, forger] = await Promise.all([1, 2].map(() => lib.createSigningKey('Example Events, Ltd')));
  for (const [kind, report] of Object.entries(reports))
    signed[kind] = await lib.signReport(report, organiser);
});

describe.each(Object.keys(reports).flatMap((kind) => ['json', 'pdf'].map((format) => [kind, format])))(
  'the %s report as %s',
  (kind, format) => {
    test('is trusted with the certificate, and only intact without it', async () => {
      const { hash, [format]: file } = signed[kind];
      expect(await verify(file)).toMatchObject({
        valid: true,
        trusted: true,
        signer: 'Example Events, Ltd',
        report: { hash, kind },
      });
      expect(await lib.verifyReport(file)).toMatchObject({ valid: true, trusted: false });
    });

    test('is refused with a byte changed', async () => {
      const file = signed[kind][format];
      const places = fc.sample(fc.tuple(fc.nat(file.length - 1), fc.nat(7)), { seed: 1, numRuns: 15 });
      for (const [at, bit] of [[0, 0], [file.length - 1, 0], ...places]) {
        const changed = Buffer.from(file);
        changed[at] ^= 1 << bit;
        expect([at, bit, await verify(changed)]).toMatchObject([at, bit, refused()]);
      }
    });

    test('is refused when added to or cut short', async () => {
      const file = signed[kind][format];
      expect(await verify(Buffer.concat([file, Buffer.from('{}')]))).toMatchObject(refused(/added/));
      expect(await verify(Buffer.concat([Buffer.from('x'), file]))).toMatchObject(refused());
      expect(await verify(file.subarray(0, -10))).toMatchObject(refused(/short/));
    });
  },
);

test('an edited report, signed again under the same name, is intact but never trusted', async () => {
  const forged = await lib.signReport(
    { ...reports.session, totals: { ...reports.session.totals, NO: 0 } },
    forger,
  );
  for (const file of [forged.json, forged.pdf]) {
    expect(await verify(file)).toMatchObject({
      valid: true,
      trusted: false,
      reason: expect.stringMatching(/same name/),
    });
  }
});

test("a forger gains nothing by listing the organiser's certificate after their own", async () => {
  const forged = await lib.signReport(reports.event, {
    ...forger,
    certificates: forger.certificates + organiser.certificates,
  });
  expect(await verify(forged.pdf)).toMatchObject({ valid: true, trusted: false });
});

test('a draft is not valid, whatever it is made to say', async () => {
  const draft = lib.draftJson(reports.session).toString();
  expect(JSON.parse(draft)).toMatchObject({ report: { status: 'draft' }, signature: null });
  expect(await verify(draft.replace('"draft"', '"final"'))).toMatchObject(refused(/not signed/));
  expect(await verify(await lib.draftPdf(reports.event))).toMatchObject(refused(/not signed/));
});

test('reports signed by format version 1 still verify', async () => {
  const stored = (name) => readFileSync(join(__dirname, 'fixtures', name));
  for (const name of ['v1.pdf', 'v1.signed']) {
    expect(await lib.verifyReport(stored(name), [stored('v1.crt')])).toMatchObject({
      valid: true,
      trusted: true,
    });
  }
});

describe('JSON', () => {
  test.each([
    ['a verdict changed', '"outcome": "NO"', '"outcome": "OK"', /changed after signing/],
    ['a key given twice', '"outcome": "NO"', '"outcome": "OK", "outcome": "NO"', /twice/],
    [
      'a key given twice in two spellings',
      '"outcome": "NO"',
      '"\\u006futcome": "OK", "outcome": "NO"',
      /twice/,
    ],
    ['a second report before the first', '"report": {', '"report": {}, "report": {', /twice/],
    ['a member beside the report', '"report": {', '"note": "Certified", "report": {', /outside/],
    ['a __proto__ member', '"report": {', '"report": {"__proto__": {"certified": true},', /changed/],
    ['digits that JavaScript rounds away', '"NO": 1,', '"NO": 0.99999999999999999999,', /number/],
    ['an endless number', '"NO": 1,', '"NO": 1e999,', /number/],
    ['half a character', '"OK",', '"\\ud800",', /Unicode/],
    ['deep nesting', '"NO": 1,', `"NO": ${'['.repeat(1e5)}${']'.repeat(1e5)},`, /nested/],
  ])('is refused with %s', async (_, from, to, reason) => {
    expect(await verify(editJson(from, to))).toMatchObject(refused(reason));
  });

  test('is refused with another algorithm, or the spare bits of its signature changed', async () => {
    const { report, signature } = JSON.parse(signed.session.json);
    const header = Buffer.from(JSON.stringify({ ...decodeProtectedHeader(signature), alg: 'none' })).toString(
      'base64url',
    );
    const respelled = signature.slice(0, -1) + String.fromCharCode(signature.at(-1).charCodeAt(0) + 1);
    for (const jws of [`${header}..`, respelled, JSON.parse(signed.event.json).signature]) {
      expect(await verify(JSON.stringify({ report, signature: jws }))).toMatchObject(refused());
    }
  });

  test('survives another layout, key order and encoding', async () => {
    const text = signed.session.json.toString();
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
    for (const file of [canonicalize(JSON.parse(text)), `\ufeff${text.replaceAll('\n', '\r\n')}`, utf16]) {
      expect(await verify(file)).toMatchObject({ trusted: true, report: { hash: signed.session.hash } });
    }
  });

  test('can be checked with stock libraries, as the manual shows', async () => {
    const { report, signature } = JSON.parse(signed.session.json);
    const [header, , value] = signature.split('.');
    const payload = Buffer.from(canonicalize(report));
    const jws = { protected: header, payload: payload.toString('base64url'), signature: value };
    await flattenedVerify(jws, new X509Certificate(organiser.certificates).publicKey);
    expect(createHash('sha256').update(payload).digest('hex')).toBe(signed.session.hash);
  });
});

describe('PDF', () => {
  const signAs = (key, pdf) => signPdf(pdf, openKey(key, new Date()), new Date());
  const carrying = (record) =>
    renderPdf({
      report: reports.event,
      hash: signed.session.hash,
      record,
      signer: lib.describeKey(organiser),
      fonts: [],
    });

  testWith('pdfsig')('is valid in pdfsig, and carries the very JSON file', () => {
    expect(onPdf('pdfsig', signed.session.pdf)).toMatch(
      /ETSI.CAdES.detached[^]*Total document signed[^]*Signature is Valid/,
    );
    exec('pdfdetach', '-saveall', 'report.pdf');
    expect(readFileSync(join(folder, 'report.json')).equals(signed.session.json)).toBe(true);
  });

  test('is refused with any byte of its signature changed, the unsigned wrapping and padding included', async () => {
    const { pdf } = signed.event;
    const start = pdf.indexOf('<', pdf.lastIndexOf('/ByteRange')) + 1;
    const length = 2 * (4 + parseInt(pdf.toString('latin1', start + 4, start + 8), 16));
    const accepted = [];
    for (let at = start + 1; at < start + length + 20; at += 8) {
      const changed = Buffer.from(pdf).fill(pdf[at] === 0x31 ? '2' : '1', at, at + 1);
      if ((await verify(changed)).valid) accepted.push(at - start);
    }
    expect(accepted).toEqual([]);
  });

  test('is refused after an incremental update, even one that is signed', async () => {
    const { PDF } = await import('@libpdf/core');
    const document = await PDF.load(new Uint8Array(signed.session.pdf));
    document.getPage(0).drawText('Certified', { x: 50, y: 50 });
    const updated = await document.save({ incremental: true });
    expect(await verify(updated)).toMatchObject(refused(/added/));
    expect(await verify(await signAs(forger, updated))).toMatchObject(refused(/different signers/));
  });

  test("is refused where a forger's pages carry a genuine record", async () => {
    expect(await verify(await signAs(forger, await carrying(signed.session.json)))).toMatchObject(
      refused(/different signers/),
    );
  });

  test('is refused where its record inflates without end', async () => {
    const bomb = await signAs(forger, await carrying(Buffer.alloc(lib.MAX_REPORT_BYTES + 1)));
    expect(await verify(bomb)).toMatchObject(refused(/too large/));
  });

  test("is not misled by PDF syntax in a vendor's text", async () => {
    const title = '\n/Type /EmbeddedFile\n /ByteRange [0 1 2 3] /Contents <00>)';
    expect(await verify((await lib.signReport({ ...reports.event, title }, organiser)).pdf)).toMatchObject({
      trusted: true,
    });
  });
});

test('any input gets an answer or a message, never a crash', async () => {
  const pieces = fc.oneof(
    fc.json(),
    fc.string({ unit: 'binary' }),
    fc.constantFrom(
      '%PDF-',
      '/ByteRange [0 9 13 20]',
      '<30>',
      '{"report":',
      ',"signature":',
      '"a..b"',
      '}',
      ':',
      '\\',
    ),
  );
  const property = fc.asyncProperty(fc.array(pieces), async (parts) => {
    const result = await verify(parts.join('')).catch((error) => error);
    expect(result instanceof InputError || result.valid === false).toBe(true);
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
  await expect(verify('test,verdict')).rejects.toThrow(/not a report/);
  await expect(lib.verifyReport(Buffer.alloc(lib.MAX_REPORT_BYTES + 1))).rejects.toThrow(/32 MiB/);
});
