import type { CodingProfile } from '#modem';
import { type Analysis, analyzeRecording } from '#recording';

export default function analyze({ path, profile }: { path: string; profile: CodingProfile }): Analysis {
  return analyzeRecording({ path }, { profile });
}
