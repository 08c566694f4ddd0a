export { judge } from './judge';
export { attempts, currentCalls, type Decision, type Focus, type Judgement } from './judgement';
export { callRecords, isAboutSeries, judgeSeries } from './series';
export { confirm, requestedAt } from './stimuli';
