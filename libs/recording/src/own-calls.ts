import type { CallTrace } from '#endpoints';
import type { CodingProfile } from '#modem';

/**
 * Whether the trace that a simulator wrote beside its recording shows that our own IVS sent the MSD, with this profile.
 * @param json The trace's file. Anything else gives false.
 */
export function sentByOurIvs(json: string, profile: CodingProfile): boolean {
  try {
    const trace = JSON.parse(json) as CallTrace;
    // Only a simulated IVS tells what data it had.
    return trace.profile === profile.name && trace.events.some(({ type }) => type === 'MSD_SOURCE');
  } catch {
    return false;
  }
}
