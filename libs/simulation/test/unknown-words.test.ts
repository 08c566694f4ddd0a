import { KIT_VOCABULARIES } from '#catalog';
import { Network } from '#endpoints';
import { InputError } from '#errors';
import { judge } from '#judge';
import { simulateTests, TestScript } from '#simulation';
import { act, catalogOf, play, requestFor, see } from './own-catalog';

/** Unattended, as that is when a script is readiest to go on. */
function scripted(catalog, simulated = ['IVS', 'PSAP']) {
  const network = new Network({ simulated });
  const entries = [];
  const options = { ...requestFor(catalog), unattended: true, onEntry: (entry) => entries.push(entry) };
  const script = new TestScript(network, catalog.tests[0], options);
  const run = () => {
    while (!script.question && !script.position.verdict && network.clock.now < 60) {
      script.tick();
      network.tick();
    }
  };
  run();
  return { script, entries, run };
}

describe.each([
  ['an action', act('wave')],
  ['a setting of a known action', act('trigger', { loudly: true })],
  ['a stimulus with no action', { type: 'stimulus' }],
  ['an observation', see('smile')],
  ['a setting of a known observation', see('established', { within: 3 })],
  ['the observation of a check', see('constructor', {}, { type: 'check' })],
])('%s that the kit does not know', (_, step) => {
  const catalog = catalogOf([step, act('trigger'), see('established')]);

  test('is refused between two simulators', async () => {
    expect(() => play(catalog)).toThrow(/^H-1 is run by hand\. .*tep 1/);
    await expect(simulateTests([requestFor(catalog)])).rejects.toThrow(InputError);
  });

  test.each([[['IVS']], [['PSAP']], [['IVS', 'PSAP']]])(
    'is left to a person by a script that plays %j',
    (sides) => {
      const { script, entries } = scripted(catalog, sides);
      expect([entries, script.question]).toMatchObject([
        [],
        { step: 1, evidence: { seen: expect.stringMatching(/tep 1/) } },
      ]);
    },
  );
});

test('a script goes on once a person has taken the step', () => {
  const { script, run } = scripted(catalogOf([act('wave'), act('trigger'), see('established')]));
  script.accept({ type: 'step', step: 1, result: 'done' });
  run();
  expect(script.position.verdict).toBe('OK');
});

test('a script refuses a set-up or a kit that it does not know, and takes every kit that has words', () => {
  const steps = [act('trigger'), see('established')];
  expect(() => scripted(catalogOf(steps, { setup: { rain: true } }))).toThrow(/by hand.*set-up/);
  expect(() => scripted(catalogOf(steps, {}, { kit: 'smoke' }))).toThrow(/by hand.*smoke/);
  for (const kit of KIT_VOCABULARIES.keys()) expect(play(catalogOf(steps, {}, { kit })).verdict).toBe('OK');
});

test.each([[[]], [[{ see: 'smile' }]], [[{ see: 'toString' }]]])('a judge does not pass %j', (expects) => {
  expect(judge(new Network().trace, { firstCall: 0, lines: 1, since: 0 }, expects).outcome).toBe(
    'unobservable',
  );
});
