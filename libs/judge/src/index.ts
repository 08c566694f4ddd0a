export type { Bearer } from './bearer';
export { answered } from './dialling';
export { imsJudges } from './ims/judges';
export { confirmInfo, type InfoAction, infoSentAt, senderOf } from './ims/stimuli';
export { callRecords, inBandJudges, judge } from './in-band/judges';
export { confirm, requestedAt } from './in-band/stimuli';
export { type Judges, judgesFor } from './judge';
export {
  all,
  attempts,
  currentCalls,
  type Decision,
  type Focus,
  type Judgement,
  needsPerson,
} from './judgement';
export { noCallFor, tooLateFor } from './readiness';
export { isAboutSeries, type JudgedRecord, judgeSeries, type SeriesObservation } from './series';
