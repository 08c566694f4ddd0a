import type { IfsAnswers } from '#catalog';
import type { FaultName, Faults } from './types';

/** A device without one of these features behaves like one with this fault. */
const LACKS: Record<string, FaultName> = {
  IVS_speech: 'ivs-never-unmutes',
  IVS_MSD_retransmission: 'ivs-ignores-resend',
  'IVS_NW_clear-down': 'ivs-ignores-clear-down',
  'IVS_AL-ACK_clear-down': 'ivs-ignores-alack-cleardown',
  IVS_auto_redial: 'ivs-no-redial',
  PSAP_speech: 'psap-never-unmutes',
  PSAP_speech_mute: 'psap-talks-during-msd',
  PSAP_NEC: 'psap-no-nec-tone',
  PSAP_simult_eCalls: 'psap-one-call-only',
};

export function withLacks(faults: Faults, ifs: IfsAnswers): Faults {
  const lacking = Object.entries(LACKS).filter(([id]) => ifs[id] === 'N');
  return new Set([...faults, ...lacking.map(([, fault]) => fault)]);
}
