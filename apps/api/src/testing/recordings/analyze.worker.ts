import { type Analysis, analyzeFile, type AnalyzeOptions } from '#recording';

export default function analyze({ path, ...options }: { path: string } & AnalyzeOptions): Promise<Analysis> {
  return analyzeFile(path, options);
}
