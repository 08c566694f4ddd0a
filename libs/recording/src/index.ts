export { analyzeFile, analyzeRecording, type AnalyzeOptions } from './analyze';
export { MAX_RECORDING_BYTES, type RecordingSource } from './bytes';
export { sentByOurIvs } from './own-calls';
export type * from './types';
