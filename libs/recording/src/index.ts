export { analyzeRecording, type AnalyzeOptions } from './analyze';
export { MAX_RECORDING_BYTES, type RecordingSource } from './bytes';
export type * from './types';
