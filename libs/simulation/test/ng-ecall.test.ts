import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { catalogFor, fullIfs, parseCatalog } from '#catalog';
import { IMS_FAULTS, messageOfEvent } from '#endpoints';
import { InputError } from '#errors';
import { partsOf, typed } from '#sip-message';
import { fuzzRuns } from '../../errors/test/fuzzing';
import { concurrentWith } from '../../sip/test/support';
import { act, documentOf, play, see } from './own-catalog';
import { failures, SHORT_TIMERS, simulate } from './simulate';

const catalog = catalogFor('ng-ecall');
const forms = { ivs: fullIfs(catalog, 'IVS'), psap: fullIfs(catalog, 'PSAP') };
const runs = new Map();

/** Each test is run once with each fault. */
function run(testId, ...faults) {
  const key = `${testId} ${faults}`;
  if (!runs.has(key)) runs.set(key, simulate(testId, { catalog, ...forms, faults, timers: SHORT_TIMERS }));
  return runs.get(key);
}

const sipOf = ({ calls }) => calls.flatMap(({ trace }) => trace.events.filter(({ type }) => type === 'SIP'));

test.each(catalog.tests.map(({ id }) => id))(
  'healthy simulators pass every step of %s, and send strictly',
  (id) => {
    const result = run(id);
    expect([
      result.verdict,
      result.entries.filter((entry) => !['done', 'pass'].includes(entry.result)),
    ]).toEqual(['OK', []]);
    expect(sipOf(result).flatMap(({ data }) => data.findings)).toEqual([]);
  },
);

test('each test cites a clause of an RFC, and the catalogue says which standard it is not', () => {
  for (const { clause } of catalog.tests) expect(clause).toMatch(/^RFC \d+ [\d.]+$/);
  expect(catalog.standard).toContain('not ETSI TS 103 683');
});

test('an update goes as RFC 8147 has it', () => {
  expect(
    sipOf(run('NG_UPD_01')).map(({ side, method, status, summary }) =>
      [side, status ?? method, ...summary].join('; '),
    ),
  ).toEqual([
    expect.stringMatching(
      /^IVS; INVITE; SDP AMR, PCMA; service URN: automatic; MSD, \d+ bytes; capabilities: send-data$/,
    ),
    'PSAP; 180',
    'PSAP; 200; SDP PCMA; ack, received=true',
    'IVS; ACK',
    'PSAP; INFO; request send-data eCall.MSD',
    'IVS; 200',
    expect.stringMatching(/^IVS; INFO; MSD, \d+ bytes$/),
    'PSAP; 200',
    'PSAP; BYE',
    'IVS; 200',
  ]);
});

test.each(['NG_FALL_01', 'NG_FALL_02'])('in %s the modem brings the first MSD, in the same call', (id) => {
  const [{ trace }, ...others] = run(id).calls;
  expect([others, trace.events.findLast(({ type }) => type === 'MSD_SHOWN')]).toMatchObject([
    [],
    { msd: { messageIdentifier: 1 } },
  ]);
  expect(trace.events.map(({ type }) => type)).toContain('HLACK');
});

test('the INVITE of a refused call is judged as any other', () => {
  const steps = [
    act('trigger'),
    see('service-urn', { service: 'automatic' }),
    see('msd-in-invite'),
    see('well-formed', { side: 'IVS' }),
    see('refused', { acknowledged: true }),
  ];
  const own = parseCatalog(documentOf(steps, { setup: { refuse: 486 } }, { kit: 'ims' }));
  const failedSteps = (...faults) => failures(play(own, { faults })).map(({ step }) => step);
  expect([
    failedSteps(),
    failedSteps('ivs-wrong-urn'),
    failedSteps('ivs-no-content-id'),
    failedSteps('ivs-bare-lf'),
  ]).toEqual([[], [2], [3], [4]]);
});

test('an NG-eCall has no blocked time, so it can never move KPI 5', () => {
  expect(run('NG_KPI_01').records).toMatchObject([{ voice: true, msd: 'ok', blockedSeconds: null }]);
});

test.each(IMS_FAULTS.flatMap(({ name, caughtAt }) => caughtAt.map(({ test, step }) => [name, test, step])))(
  '%s fails %s first at step %i',
  (fault, id, step) =>
    expect(failures(run(id, fault))[0]).toMatchObject({
      step,
      evidence: { seen: expect.stringMatching(/\w/) },
    }),
);

// Which faults to try on a step, by the last thing that it expects.
const BREAKERS = {
  established: ['psap-no-answer', 'ivs-rejects-callback'],
  'service-urn': ['ivs-wrong-urn'],
  'msd-flag': ['ivs-wrong-activation-flag', 'ivs-no-test-flag'],
  'msd-in-invite': ['ivs-no-content-id'],
  'msd-decoded': ['ivs-garbled-msd', 'ivs-drops-msd'],
  'msd-identical': ['psap-swaps-coordinates'],
  'additional-data-identical': ['psap-drops-additional-data'],
  acknowledged: ['psap-wrong-ref'],
  'msd-rejected': ['psap-acks-anything'],
  'not-acknowledged': ['psap-ng-when-set-off'],
  'no-modem': ['ivs-ignores-ack'],
  speech: ['psap-dead-headset'],
  cleared: ['ivs-ignores-clear-down', 'ivs-holds-callback'],
  'stays-up': ['ivs-hangs-up', 'psap-hangs-up-on-info'],
  'call-back-marked': ['psap-unmarked-call-back'],
  'request-accepted': ['ivs-refuses-info'],
  'msd-in-info': ['ivs-ignores-resend'],
  'request-refused': ['ivs-ignores-unknown-request'],
  'update-not-acknowledged': ['psap-acks-update'],
  'unrequested-acknowledged': ['psap-ignores-unrequested-msd'],
  'package-refused': ['ivs-takes-any-package', 'psap-takes-any-package'],
  'well-formed': ['ivs-bare-lf', 'psap-no-recv-info'],
  'answer-matches-offer': ['psap-drops-octet-align'],
  refused: ['psap-bare-refusal', 'ivs-never-dials'],
  'no-redial': ['ivs-redials-after-ack'],
  'dials-again': ['ivs-no-redial'],
  'all-voice': ['psap-dead-headset'],
  'all-msds': ['ivs-garbled-msd'],
  'kpi-grade': ['ivs-garbled-msd', 'ivs-rejects-callback', 'ivs-drops-msd'],
};

test.each(catalog.tests.map(({ id, steps }) => [id, steps]))(
  'every verify and check step of %s is failed by some fault',
  (id, steps) => {
    const isFailed = ({ number, expects }) =>
      BREAKERS[expects.at(-1).see].some((fault) =>
        failures(run(id, fault)).some(({ step }) => step === number),
      );
    expect(
      steps.filter((step) => step.type !== 'stimulus' && !isFailed(step)).map(({ number }) => number),
    ).toEqual([]);
  },
);

test("any test of the kit's words ends in a verdict, or says why it needs a person", () => {
  const steps = catalog.tests
    .flatMap((test) => test.steps)
    .filter(({ repeatFrom, expects }) => !repeatFrom && expects?.[0].see !== 'kpi-grade');
  const anyOf = (list) =>
    fc.constantFrom(
      ...list.map(({ type, action, expects }) => ({ type: action ? type : 'check', action, expects })),
    );
  const setups = fc.constantFrom(...catalog.tests.map(({ setup }) => setup ?? {}));
  fc.assert(
    fc.property(
      fc.boolean(),
      fc.array(anyOf(steps), { maxLength: 4 }),
      anyOf(steps.filter(({ expects }) => expects)),
      setups,
      (dials, body, last, setup) => {
        const document = documentOf(
          [...(dials ? [act('trigger')] : []), ...body, last],
          { setup },
          { kit: 'ims' },
        );
        let outcome;
        try {
          outcome = play(parseCatalog(document), {
            timers: { ...SHORT_TIMERS, T2: 60, T9: 60, T10: 60 },
          }).verdict;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          outcome = error.message;
        }
        expect(outcome).toMatch(/^(OK|NO)$|^H-1 needs a person at step \d+: (?!every timer)/);
      },
    ),
    fuzzRuns(40),
  );
});

concurrentWith("Debian's libxml2-utils", 'command -v xmllint')(
  'xmllint accepts every control block that we send',
  async () => {
    // RFC 8147's own schema is not ours to hold. ECALL_CONTROL_XSD names a copy of it.
    const { ECALL_CONTROL_XSD: xsd } = process.env;
    const schema = xsd
      ? ['--schema', xsd]
      : ['--relaxng', join(__dirname, '../../ng-ecall/test/control.rng')];
    const accepts = (input) =>
      spawnSync('xmllint', ['--noout', '--nonet', ...schema, '-'], { input }).status === 0;
    const blocks = ['NG_UPD_01', 'NG_UPD_02', 'NG_MSD_06']
      .flatMap((id) => sipOf(run(id)))
      .flatMap((event) => partsOf(messageOfEvent(event)))
      .filter((part) => typed(part, 'content-type')[0].endsWith('+xml'))
      .map(({ body }) => body);
    for (const kind of ['<capabilities', 'received="true"', 'received="false"', 'datatype=', '<actionResult'])
      expect(blocks.join()).toContain(kind);
    expect(blocks.filter((xml) => !accepts(xml))).toEqual([]);
    expect(accepts(blocks.find((xml) => xml.includes('<ack')).replace('ref=', 'of='))).toBe(false);
  },
);
