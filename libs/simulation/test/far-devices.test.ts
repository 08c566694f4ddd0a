// A sample of the benchmark `far-devices`: every third case, on seeds and voices that were used for tuning.
import { isInstalled, RECORDINGS } from '../../endpoints/test/sounds';
import { isWrong, POPULATIONS, runTrial } from './population/trial';

const withVoices = isInstalled('tuning') ? describe : describe.skip;
const runAll = (plan, count) =>
  Array.from({ length: Math.ceil(count / 3) }, (_, n) => runTrial(plan(3 * n), 'tuning'));
const brief = ({ seed, far, testId, fault, outcome, why }) => ({ seed, far, testId, fault, outcome, why });

withVoices.each(Object.entries(POPULATIONS))(
  `%s far devices with human voices (needs ${RECORDINGS.tuning.packages})`,
  (_, { cases, healthy, faulty }) => {
    test('healthy ones get no NO, and seldom a question', () => {
      const trials = runAll(healthy, cases.healthy);
      expect(trials.filter(isWrong).map(brief)).toEqual([]);
      expect(trials.filter(({ outcome }) => outcome !== 'OK').length).toBeLessThanOrEqual(2);
    });

    test('faulty ones get no OK, and the run never hangs', () => {
      const trials = runAll(faulty, cases.faulty);
      expect(trials.filter((trial) => isWrong(trial) || trial.outcome === 'open').map(brief)).toEqual([]);
    });
  },
);
