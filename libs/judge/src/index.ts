export { judge } from './judge';
export type { Decision, Focus, Judgement } from './judgement';
export { callRecords, isAboutSeries, judgeSeries } from './series';
export { confirm, requestedAt } from './stimuli';
