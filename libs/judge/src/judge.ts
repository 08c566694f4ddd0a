import type { Observation } from '#catalog';
import type { Trace } from '#endpoints';
import { answeredCalls, type CallView } from './call-view';
import { cleared, clearedOnAlAck } from './clearing';
import { tablesExcuse } from './coding-profile';
import { additionalDataIdentical, msdDecoded, msdFlag, msdFormat, msdIdentical } from './content';
import * as dialling from './dialling';
import { initiationStopped } from './initiation';
import { all, excused, type Focus, type Judgement } from './judgement';
import { muted } from './muting';
import * as opening from './opening';
import * as radio from './radio';
import * as redialling from './redialling';
import { routedAfterT4, routedAtOnce } from './routing';
import type { SeriesObservation } from './series';
import { twoWaySpeech, voicePath } from './speech';
import { acknowledged, msdReceived, msdStopped, transferTime } from './transfer';

type Judge = (trace: Trace, focus: Focus) => Judgement;

/** Judges each of the calls that are due, once they are all answered. */
export const eachCall =
  (judgeCall: (view: CallView) => Judgement): Judge =>
  (trace, focus) => {
    const setUp = dialling.answered(trace, focus);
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
  eachCall((view) => excused(judgeCall(view), tablesExcuse(view)));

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
  busy: redialling.busy,
  unanswered: redialling.unanswered,
  redial: redialling.redial,
  'redial-after-ringing': redialling.redialAfterRinging,
  unregistered: radio.unregistered,
  'registers-and-dials': radio.registersAndDials,
  'no-112-call': radio.no112Call,
  'falls-back-to-112': radio.fallsBackTo112,
  'start-at-once': eachCall(opening.startAtOnce),
  'start-after-initiation': eachCall(opening.startAfterInitiation),
  'no-start': eachCall(opening.noStart),
  'initiation-stopped': eachCall(initiationStopped),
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
