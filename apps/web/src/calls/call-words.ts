import type { CallRecord } from '#kpi';
import { dotted } from '../ui/words';

export const CALL_KINDS = { ecall: 'eCall', callback: 'Call-back', resend: 'MSD resend' };

const MSD = { ok: 'MSD good', faulty: 'MSD faulty', none: 'no MSD' };

export function describeCall(call: CallRecord): string {
  const { established, voice, voiceUntried, msd, blockedSeconds, ownSeconds } = call;
  if (!established) return 'Not established';
  return dotted(
    voice ? 'Voice' : voiceUntried ? 'Voice not tried' : 'No voice',
    msd && MSD[msd],
    typeof blockedSeconds === 'number' && `blocked ${blockedSeconds.toFixed(1)} s`,
    ownSeconds &&
      `${(ownSeconds.acknowledgements + ownSeconds.jitterBuffer).toFixed(1)} s of it by the simulator`,
  );
}
