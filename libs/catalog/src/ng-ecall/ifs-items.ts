import type { IfsItem, Role } from '../types';

/** `feature` is the simulator's switch that the item sets. */
type Row = [id: string, status: string, title: string, explanation: string, feature?: string];

const table = (role: Role, rows: Row[]): IfsItem[] =>
  rows.map(([id, status, title, explanation, feature], i) => ({
    ...{ id: `NG_${role}_${id}`, role, number: i + 1, status, title, explanation },
    ...(feature && { feature: `${role}_${feature}` }),
  }));

export const ifsItems: readonly IfsItem[] = [
  ...table('PSAP', [
    [
      'msd',
      'm',
      'MSD in the INVITE',
      'It reads the MSD from an INVITE and acknowledges it in the final response.',
    ],
    ['speech', 'm', 'Two-way speech over IMS', 'An operator and the caller can hear each other.', 'speech'],
    ['MSDv2', 'o.1', 'MSD version 2 in SIP', 'It decodes and displays an MSD of EN 15722:2015.', 'MSDv2'],
    ['MSDv3', 'o.1', 'MSD version 3 in SIP', 'It decodes and displays an MSD of EN 15722:2020.', 'MSDv3'],
    ['update', 'o', 'Asks for a new MSD', 'The operator can ask for a new MSD with an INFO.'],
    ['call_back', 'o', 'Call-back over IMS', 'It calls the vehicle back, and marks the call as a call-back.'],
    [
      'refusal',
      'o',
      'Refuses with an acknowledgement',
      'It can be set to refuse a call with 486, 600 or 603 and still acknowledge the MSD.',
    ],
    ['in_band', 'o', 'In-band modem over IMS', 'It gets the MSD with the modem when an INVITE brings none.'],
    ['amr', 'o', 'Octet-aligned AMR', 'It takes AMR-NB in octet-aligned packing.'],
    [
      'parallel',
      'o',
      'Simultaneous NG-eCalls',
      'It takes calls from several vehicles at the same time.',
      'simult_eCalls',
    ],
    [
      'test_tool',
      'o',
      'Can misbehave for a test',
      'It can be set to ignore NG-eCall, to refuse without an acknowledgement, to ask for unknown data, and to send an INFO of an unknown package.',
    ],
  ]),
  ...table('IVS', [
    ['msd', 'm', 'MSD in the INVITE', 'It sends the MSD as a part of its INVITE.'],
    [
      'speech',
      'm',
      'Two-way speech over IMS',
      'The occupants and the operator can hear each other.',
      'speech',
    ],
    [
      'automatic',
      'o.1',
      'Automatic NG-eCall',
      'A crash, or a test input in its place, starts the call.',
      'auto_eCall',
    ],
    ['manual', 'o.1', 'Manual NG-eCall', 'A button starts the call.', 'man_eCall'],
    [
      'test_call',
      'o',
      'Test NG-eCall',
      'It can make a test call, to the test URN or to an ordinary address.',
      'test_call',
    ],
    ['MSDv2', 'o.2', 'MSD version 2 in SIP', 'It can send an MSD of EN 15722:2015.', 'MSDv2'],
    ['MSDv3', 'o.2', 'MSD version 3 in SIP', 'It can send an MSD of EN 15722:2020.', 'MSDv3'],
    [
      'additional_data',
      'o',
      'Additional data in SIP',
      'It can put optional additional data into the MSD.',
      'add_MSD_data',
    ],
    [
      'update',
      'm',
      'Sends a new MSD on request',
      'It answers a request in an INFO with a new MSD in an INFO of its own.',
      'MSD_retransmission',
    ],
    ['call_back', 'o', 'Takes a call-back over IMS', 'It answers a call from the PSAP after its eCall.'],
    [
      'redial',
      'o',
      'Dials again over IMS',
      'It makes a new attempt over IMS after a refusal that does not acknowledge its MSD.',
      'auto_redial',
    ],
    [
      'in_band',
      'o',
      'In-band modem over IMS',
      'It sends the MSD with the modem, in the same call, when SIP has not delivered it.',
    ],
    [
      'roaming',
      'o',
      'Can be tested while roaming',
      'It has a subscription of another network than the one that it calls on.',
    ],
    [
      'test_tool',
      'o',
      'Can misbehave for a test',
      'It can be set to send no MSD, a damaged or an unrequested one, an unusual body, octet-aligned AMR alone, and an INFO of an unknown package.',
    ],
  ]),
];
