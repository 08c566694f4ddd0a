import type { Observation } from '#catalog';
import type { Trace } from '#endpoints';
import type { CallKind } from '#kpi';
import type { Bearer } from './bearer';
import { answeredCalls, type CallView } from './call-view';
import { additionalDataIdentical, msdDecoded, msdFlag, msdFormat, msdIdentical } from './content';
import * as dialling from './dialling';
import { all, excused, type Focus, type Judgement, needsPerson } from './judgement';
import * as redialling from './redialling';
import { recordCalls } from './series';
import { twoWaySpeech, voicePath } from './speech';

type Judge<What> = (trace: Trace, focus: Focus, what: What) => Judgement;
type CallJudge<What> = (view: CallView, what: What) => Judgement;

export type JudgeTable = { [See in Observation['see']]?: Judge<Observation & { see: See }> };

/** All that one kit can read from a trace. */
export interface Judges {
  /** Does the trace show all that a step expects? It sees nothing but the trace. */
  judge: Judge<readonly Observation[]>;
  /**
   * One record for each call that is due. `speechSeconds` is for how long the test asks for speech; null if it asks
   * for none.
   */
  callRecords: (
    trace: Trace,
    focus: Focus,
    kind: CallKind,
    speechSeconds?: number | null,
  ) => ReturnType<typeof recordCalls>;
}

/** Judges each of the calls that are due, once they are all answered. */
export const eachCall =
  <What = void>(judgeCall: CallJudge<What>): Judge<What> =>
  (trace, focus, what) => {
    const setUp = dialling.answered(trace, focus);
    if (setUp.outcome !== 'pass') return setUp;
    return all(answeredCalls(trace, focus), (view) => {
      const judgement = judgeCall(view, what);
      if (judgement.outcome === 'pending' || focus.lines === 1) return judgement;
      return {
        ...judgement,
        evidence: { ...judgement.evidence, seen: `call ${view.call.id}: ${judgement.evidence.seen}` },
      };
    });
  };

/** For what depends on the MSD getting through: our own way of carrying it must never fail a vendor. */
export const eachTransfer = <What = void>(bearer: Bearer, judgeCall: CallJudge<What>): Judge<What> =>
  eachCall((view, what) => excused(judgeCall(view, what), bearer.transferExcuse(view)));

const sharedJudges = (bearer: Bearer): JudgeTable => ({
  established: dialling.established,
  'not-established': dialling.notEstablished,
  busy: redialling.busy,
  unanswered: redialling.unanswered,
  redial: redialling.redial,
  'redial-after-ringing': redialling.redialAfterRinging,
  'msd-received': eachTransfer(bearer, (view) => bearer.msdReceived(view)),
  'msd-decoded': eachTransfer(bearer, (view, { messageIdentifier }) =>
    msdDecoded(bearer, view, messageIdentifier),
  ),
  'msd-flag': eachTransfer(bearer, (view, { field, value }) => msdFlag(bearer, view, field, value)),
  'msd-format': eachTransfer(bearer, (view, { version }) => msdFormat(bearer, view, version)),
  'msd-identical': eachTransfer(bearer, (view) => msdIdentical(bearer, view)),
  'additional-data-identical': eachTransfer(bearer, (view) => additionalDataIdentical(bearer, view)),
  'voice-path': eachCall((view) => voicePath(bearer, view)),
  speech: eachCall((view, { seconds }) => twoWaySpeech(bearer, view, seconds)),
});

/** The judges of dialling, speech and the MSD over this bearer, together with a kit's own. */
export function judgesFor(bearer: Bearer, own: JudgeTable): Judges {
  const table = new Map(
    Object.entries({ ...sharedJudges(bearer), ...own }) as [string, Judge<Observation>][],
  );
  return {
    judge: (trace, focus, expects) =>
      expects.length === 0
        ? needsPerson('an observation', 'the step names none')
        : all(
            expects,
            (what) =>
              table.get(what.see)?.(trace, focus, what) ??
              needsPerson(what.see, 'no judge reads that from a call'),
          ),
    callRecords: (...about) => recordCalls(bearer, ...about),
  };
}
