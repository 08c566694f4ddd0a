import type { IfsItem, Role } from '../types';

type Row = [id: string, status: string, title: string, explanation: string];

const table = (role: Role, rows: Row[]): IfsItem[] =>
  rows.map(([id, status, title, explanation], i) => ({
    id,
    role,
    number: i + 1,
    status,
    title,
    explanation,
  }));

/** Clause 6.4, tables 6 and 7. */
export const ifsItems: readonly IfsItem[] = [
  ...table('PSAP', [
    [
      'PSAP_PULL',
      'o.501',
      'Sends SEND-MSD at once',
      'It asks for the MSD as soon as it answers, with no wait for the initiation signal. Most tests need this.',
    ],
    [
      'PSAP_PUSH',
      'o.501',
      'Waits for the initiation signal',
      'It can be set to ask for the MSD only after it hears the initiation signal.',
    ],
    ['PSAP_speech', 'm', 'Two-way speech', 'An operator and the caller can hear each other.'],
    [
      'PSAP_speech_mute',
      'm',
      'Mutes and unmutes speech',
      "It keeps the operator's voice off the line during an MSD transfer and restores it afterwards.",
    ],
    [
      'PSAP_NEC',
      'o',
      'Echo canceller disabling tone',
      'It can send the tone that switches off network echo cancellers before it asks for the MSD.',
    ],
    ['PSAP_MSDv2', 'm', 'MSD version 2', 'It decodes and displays an MSD of EN 15722:2015.'],
    ['PSAP_MSDv3', 'o', 'MSD version 3', 'It decodes and displays an MSD of EN 15722:2020.'],
    [
      'PSAP_simult_eCalls',
      'o',
      'Simultaneous eCalls',
      'It takes eCalls from several vehicles at the same time.',
    ],
  ]),
  ...table('IVS', [
    ['IVS_speech', 'm', 'Two-way speech', 'The occupants and an operator can hear each other.'],
    [
      'IVS_MSD_retransmission',
      'm',
      'Resends the MSD',
      'It sends an updated MSD when the PSAP asks during a call or a call-back.',
    ],
    ['IVS_NW_clear-down', 'm', 'Network clear-down', 'It releases the call when the PSAP hangs up.'],
    [
      'IVS_AL-ACK_clear-down',
      'm',
      'AL-ACK clear-down',
      'It hangs up when an application layer acknowledgement tells it to.',
    ],
    ['IVS_auto_eCall', 'm', 'Automatic activation', 'A crash signal starts an eCall.'],
    ['IVS_man_eCall', 'm', 'Manual activation', 'An occupant can start an eCall with a button.'],
    [
      'IVS_test_call',
      'o',
      'Test call',
      'It can call an ordinary number with an MSD that is marked as a test.',
    ],
    [
      'IVS_speech_mute',
      'o',
      'Mutes and unmutes speech',
      'It silences microphone and loudspeaker during an MSD transfer and restores them afterwards.',
    ],
    [
      'IVS_NEC',
      'o',
      'Echo canceller disabling tone',
      'It still sends its MSD when the PSAP plays that tone first.',
    ],
    ['IVS_MSDv2', 'm', 'MSD version 2', 'It can send an MSD of EN 15722:2015.'],
    ['IVS_MSDv3', 'o', 'MSD version 3', 'It can send an MSD of EN 15722:2020.'],
    ['IVS_add_MSD_data', 'o', 'Additional MSD data', 'It can add an optional data block to the MSD.'],
    ['IVS_auto_redial', 'm', 'Automatic redial', 'It dials again by itself when a call attempt fails.'],
    [
      'IVS_eCall_only',
      'o',
      'eCall-only service',
      'It can be set to stay off the mobile network until an eCall or a test call starts.',
    ],
    [
      'IVS_eCall_and_TPS',
      'o',
      '112 eCall and third-party service',
      'It can call a third-party service as well as 112.',
    ],
  ]),
];
