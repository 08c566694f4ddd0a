import type { Action, Observation } from '../script';
import type { TestDescription, TestGroup, TestStep } from '../types';

export type Step = Omit<TestStep, 'number'>;
type Side = TestStep['side'];

export const stimulus = (side: Side, text: string, action: Action): Step => ({
  type: 'stimulus',
  side,
  text,
  action,
});
export const verify = (side: Side, text: string, ...expects: Observation[]): Step => ({
  type: 'verify',
  side,
  text,
  expects,
});
export const check = (side: Side, text: string, ...expects: Observation[]): Step => ({
  type: 'check',
  side,
  text,
  expects,
});

export const trigger = stimulus('IVS', 'Start an eCall.', { do: 'trigger' });
export const established = verify('PSAP', 'The call is established.', { see: 'established' });
export const received = verify('PSAP', 'The MSD arrives.', { see: 'msd-received' });
export const decoded = verify('PSAP', 'The MSD decodes correctly.', { see: 'msd-decoded' });
export const decodedAsFirst = verify('PSAP', 'The MSD decodes correctly, with message identifier 1.', {
  see: 'msd-decoded',
  messageIdentifier: 1,
});
export const receivedAndDecoded = verify(
  'PSAP',
  'The MSD arrives and decodes correctly.',
  { see: 'msd-received' },
  { see: 'msd-decoded' },
);
export const secondMsd = verify(
  'PSAP',
  'A second MSD arrives and decodes correctly, with message identifier 2.',
  { see: 'msd-received' },
  { see: 'msd-decoded', messageIdentifier: 2 },
);
export const stoppedSending = verify('IVS', 'The IVS stops sending the MSD.', { see: 'msd-stopped' });
export const voicePath = verify('both', 'The voice path opens.', { see: 'voice-path' });
export const speech = verify('both', 'Each side hears the other speak.', { see: 'speech' });
export const hangUp = stimulus('PSAP', 'Hang up (network clear-down).', { do: 'clear-down', by: 'network' });

export const transfer: Step[] = [
  received,
  decoded,
  check('both', 'The PSAP shows exactly what the IVS sent.', { see: 'msd-identical' }),
  verify('PSAP', 'The PSAP acknowledges the MSD.', { see: 'acknowledged' }),
  stoppedSending,
];

// The KPI tests repeat these basic sequences.

export const pullSequence: Step[] = [
  trigger,
  verify(
    'PSAP',
    'The PSAP answers and sends SEND-MSD (START) at once, with no wait for the initiation signal.',
    { see: 'established' },
    { see: 'start-at-once' },
  ),
  verify('IVS', 'If the IVS began its initiation signal, it ends it on hearing SEND-MSD.', {
    see: 'initiation-stopped',
  }),
  ...transfer,
];

export const voiceSequence: Step[] = [trigger, established, received, decoded, voicePath, speech];

export const resendSequence: Step[] = [
  trigger,
  established,
  received,
  decodedAsFirst,
  voicePath,
  speech,
  stimulus('PSAP', 'Ask for a second MSD.', { do: 'request-msd' }),
  secondMsd,
];

export const clearDownSequence: Step[] = [
  trigger,
  established,
  receivedAndDecoded,
  verify('both', 'The voice path opens and carries speech for 5 s.', { see: 'speech', seconds: 5 }),
  hangUp,
  verify('IVS', 'The IVS releases the call on the network clear-down.', { see: 'cleared' }),
];

const endCall = stimulus('PSAP', 'End the call, by hanging up or with a clear-down AL-ACK.', {
  do: 'clear-down',
  by: 'network',
});

export const callBackSequence: Step[] = [
  trigger,
  established,
  receivedAndDecoded,
  verify('both', 'Each side hears the other speak for 5 s.', { see: 'speech', seconds: 5 }),
  endCall,
  verify('IVS', 'The IVS releases the call.', { see: 'cleared' }),
  stimulus('PSAP', "Call the vehicle back on the caller's number (CLI).", { do: 'call-back' }),
  verify('both', 'Each side hears the other speak.', { see: 'established' }, { see: 'speech' }),
  stimulus('PSAP', 'Ask for an MSD in the middle of the conversation.', { do: 'request-msd' }),
  receivedAndDecoded,
  speech,
  endCall,
  verify('IVS', 'The IVS releases the call-back.', { see: 'cleared' }),
];

export const BACKGROUND_VOICE = 'Someone talks in the vehicle before and during the MSD request.';
export const CLI_KNOWN = "The network has given the PSAP the caller's number (CLI).";

/** Clause 6.3. */
const DEFAULT_PRECONDITIONS = [
  'The IVS has network coverage and, unless a step says otherwise, its ignition on.',
  'The network and PSAP test points are available.',
  'The IVS has the data that its MSD needs.',
];

type Draft = Omit<TestDescription, 'group' | 'steps' | 'configuration' | 'preconditions'> &
  Partial<Pick<TestDescription, 'configuration' | 'preconditions'>> & { steps: Step[] };

export function describe(group: TestGroup, drafts: Draft[]): TestDescription[] {
  return drafts.map((draft) => ({
    ...draft,
    group,
    configuration: draft.configuration ?? 'eCall_CFG_01',
    preconditions: [...DEFAULT_PRECONDITIONS, ...(draft.preconditions ?? [])],
    steps: draft.steps.map((step, i) => ({ number: i + 1, ...step })),
  }));
}
