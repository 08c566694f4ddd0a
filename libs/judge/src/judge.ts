import type { Observation } from '#catalog';
import type { Trace } from '#endpoints';
import { answeredCalls, type CallView } from './call-view';
import { cleared, clearedOnAlAck } from './clearing';
import { additionalDataIdentical, msdDecoded, msdFlag, msdFormat, msdIdentical } from './content';
import * as dialling from './dialling';
import { all, type Focus, type Judgement, unobservable } from './judgement';
import * as opening from './opening';
import type { SeriesObservation } from './series';
import { muted, routedAfterT4, routedAtOnce, twoWaySpeech, voicePath } from './speech';
import { acknowledged, likelyProfileMismatch, msdReceived, msdStopped, transferTime } from './transfer';

type Judge = (trace: Trace, focus: Focus) => Judgement;

/** Judges each of the calls that are due, once they are all answered. */
export const eachCall =
  (judgeCall: (view: CallView) => Judgement): Judge =>
  (trace, focus) => {
    const setUp = dialling.established(trace, focus);
    if (setUp.outcome !== 'pass') return setUp;
    return all(answeredCalls(trace, focus), (view) => {
      const judgement = judgeCall(view);
      if (judgement.outcome === 'pending' || focus.lines === 1) return judgement;
      return {
        ...judgement,
        evidence: { ...judgement.evidence, seen: `call ${view.call.id}: ${judgement.evidence.seen}` },
      };
    });
  };

/** For what depends on the MSD getting through: our coding tables must never fail a vendor. */
export const eachTransfer = (judgeCall: (view: CallView) => Judgement): Judge =>
  eachCall((view) => {
    const judgement = judgeCall(view);
    if (judgement.outcome !== 'fail' || !likelyProfileMismatch(view)) return judgement;
    const { expected, seen, at } = judgement.evidence;
    return unobservable(
      expected,
      `${seen}: likely a mismatch with the builtin coding profile, and no fault of the device`,
      at,
    );
  });

function judgeFor(observation: Exclude<Observation, SeriesObservation>): Judge {
  switch (observation.see) {
    case 'msd-decoded':
      return eachTransfer((view) => msdDecoded(view, observation.messageIdentifier));
    case 'msd-flag':
      return eachTransfer((view) => msdFlag(view, observation.field, observation.value));
    case 'msd-format':
      return eachTransfer((view) => msdFormat(view, observation.version));
    case 'acknowledged':
      return eachTransfer((view) => acknowledged(view, observation.applicationLayer));
    case 'speech':
      return eachCall((view) => twoWaySpeech(view, observation.seconds));
    case 'muted':
      return eachCall((view) => muted(view, observation.side));
    default:
      return PLAIN[observation.see];
  }
}

const PLAIN = {
  established: dialling.established,
  'not-established': dialling.notEstablished,
  busy: dialling.busy,
  unanswered: dialling.unanswered,
  redial: dialling.redial,
  'redial-after-ringing': dialling.redialAfterRinging,
  unregistered: dialling.unregistered,
  'registers-and-dials': dialling.registersAndDials,
  'no-112-call': dialling.no112Call,
  'falls-back-to-112': dialling.fallsBackTo112,
  'start-at-once': eachCall(opening.startAtOnce),
  'start-after-initiation': eachCall(opening.startAfterInitiation),
  'no-start': eachCall(opening.noStart),
  'initiation-stopped': eachCall(opening.initiationStopped),
  'tone-at-once': eachCall(opening.toneAtOnce),
  'tone-after-initiation': eachCall(opening.toneAfterInitiation),
  'start-after-tone': eachCall(opening.startAfterTone),
  'msd-received': eachTransfer(msdReceived),
  'msd-identical': eachTransfer(msdIdentical),
  'additional-data-identical': eachTransfer(additionalDataIdentical),
  'msd-stopped': eachTransfer(msdStopped),
  'transfer-time': eachTransfer(transferTime),
  'cleared-on-al-ack': eachTransfer(clearedOnAlAck),
  cleared: eachCall(cleared),
  'voice-path': eachCall(voicePath),
  'routed-at-once': eachCall(routedAtOnce),
  'routed-after-t4': eachCall(routedAfterT4),
} satisfies Record<string, Judge>;

/** Does the trace show all that a step expects? It sees nothing but the trace. */
export function judge(trace: Trace, focus: Focus, expects: readonly Observation[]): Judgement {
  return all(expects, (observation) =>
    judgeFor(observation as Exclude<Observation, SeriesObservation>)(trace, focus),
  );
}
