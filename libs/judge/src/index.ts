export { judge } from './judge';
export { attempts, currentCalls, type Decision, type Focus, type Judgement } from './judgement';
export { callRecords, isAboutSeries, type JudgedRecord, judgeSeries } from './series';
export { confirm, requestedAt, tooLateFor } from './stimuli';
