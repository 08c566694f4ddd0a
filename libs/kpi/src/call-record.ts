import type { CallRecord } from './types';

/** No call blocks voice for an hour: a figure past this is in another unit, or a slip. */
export const MAX_CALL_SECONDS = 3600;

/** What makes a record impossible, or null. Check this wherever a person enters one. */
export function callRecordProblem(
  call: CallRecord,
): { field: Exclude<keyof CallRecord, 'ownSeconds' | 'voiceUntried'>; message: string } | null {
  if (!call.established && call.voice) {
    return { field: 'voice', message: 'a call that was not established cannot have voice' };
  }
  if (!call.established && call.msd === 'ok') {
    return { field: 'msd', message: 'a call that was not established cannot deliver an MSD' };
  }
  if (call.established && call.kind !== 'callback' && call.msd === null) {
    return { field: 'msd', message: 'say what became of the MSD: ok, faulty or none' };
  }
  for (const field of ['blockedSeconds', 'msdSeconds'] as const) {
    const seconds = call[field] ?? 0;
    if (!(seconds >= 0 && seconds <= MAX_CALL_SECONDS)) {
      return { field, message: `a time of ${seconds} s is outside 0 to ${MAX_CALL_SECONDS} s` };
    }
  }
  return null;
}
