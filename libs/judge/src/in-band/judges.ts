import { eachCall, eachTransfer, judgesFor } from '../judge';
import { inBand } from './bearer';
import { cleared, clearedOnAlAck } from './clearing';
import { initiationStopped } from './initiation';
import { muted } from './muting';
import * as opening from './opening';
import * as radio from './radio';
import { routedAfterT4, routedAtOnce } from './routing';
import { acknowledged, msdStopped, transferTime } from './transfer';

export const inBandJudges = judgesFor(inBand, {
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
  acknowledged: eachTransfer(inBand, (view, { applicationLayer }) => acknowledged(view, applicationLayer)),
  'msd-stopped': eachTransfer(inBand, msdStopped),
  'transfer-time': eachTransfer(inBand, transferTime),
  muted: eachCall((view, { side }) => muted(view, side)),
  'cleared-on-al-ack': eachTransfer(inBand, clearedOnAlAck),
  cleared: eachCall(cleared),
  'routed-at-once': eachCall(routedAtOnce),
  'routed-after-t4': eachCall(routedAfterT4),
});

export const { judge, callRecords } = inBandJudges;
