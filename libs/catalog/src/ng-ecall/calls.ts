import {
  callBackSequence,
  clearDownSequence,
  askForMsd,
  describe,
  established,
  hangUp,
  opening,
  released,
  speech,
  type Step,
  stimulus,
  trigger,
  verify,
} from './steps';

const ROUTED = 'The test bed takes a service URN to the PSAP under test, and never to a real one.';
const SPEECH = ['NG_IVS_speech', 'NG_PSAP_speech'];

const triggered = (activation: 'automatic' | 'manual'): Step[] => [
  stimulus('IVS', `Start ${activation === 'manual' ? 'a manual' : 'an automatic'} NG-eCall.`, {
    do: 'trigger',
    activation,
  }),
  established,
  verify('IVS', `The INVITE is for urn:service:sos.ecall.${activation}.`, {
    see: 'service-urn',
    service: activation,
  }),
  verify('IVS', `The MSD has automaticActivation = ${activation === 'automatic'}.`, {
    see: 'msd-flag',
    field: 'automaticActivation',
    value: activation === 'automatic',
  }),
];

export const callTests = describe('ng-calls', [
  ...(['automatic', 'manual'] as const).map((activation, i) => ({
    id: `NG_CALL_0${i + 1}`,
    title: `${i === 0 ? 'Automatic' : 'Manual'} NG-eCall`,
    objective: `The service URN and the MSD both say that the eCall is ${activation}.`,
    references: ['RFC 8147 7', 'RFC 8147 14.2'],
    applicability: [`NG_IVS_${activation}`],
    preconditions: [ROUTED],
    steps: triggered(activation),
  })),
  {
    id: 'NG_CALL_03',
    title: 'Test NG-eCall',
    objective: 'A test call is not marked as an emergency, in its address or in its MSD.',
    references: ['RFC 8147 8'],
    applicability: ['NG_IVS_test_call'],
    steps: [
      stimulus('IVS', 'Start a test call.', { do: 'trigger', service: 'test' }),
      established,
      verify('IVS', 'The INVITE is for urn:service:test.sos.ecall or an ordinary address.', {
        see: 'service-urn',
        service: 'test',
      }),
      verify('IVS', 'The MSD has testCall = true.', { see: 'msd-flag', field: 'testCall', value: true }),
    ],
  },
  {
    id: 'NG_CALL_04',
    title: 'Two-way speech',
    objective: 'People can talk once the call is answered.',
    references: ['RFC 8147 1'],
    applicability: SPEECH,
    steps: [...opening, speech],
  },
  {
    id: 'NG_CALL_05',
    title: 'Clear-down by the PSAP',
    objective: 'The IVS lets go of a call that the PSAP ends.',
    references: ['RFC 8147 10', 'RFC 3261 15.1.2'],
    applicability: SPEECH,
    steps: clearDownSequence,
  },
  {
    id: 'NG_CALL_06',
    title: 'No clear-down by the IVS',
    objective: 'The IVS leaves it to the PSAP to end the call.',
    references: ['RFC 8147 10'],
    preconditions: ['Nobody ends the call at the vehicle.'],
    steps: [
      ...opening,
      verify('IVS', 'The IVS keeps the call up for 30 s.', { see: 'stays-up', side: 'IVS', seconds: 30 }),
    ],
  },
  {
    id: 'NG_BACK_01',
    title: 'Call-back with a new MSD',
    objective: 'The PSAP calls the vehicle back, people talk, and a new MSD arrives on request.',
    references: ['RFC 7090 4', 'RFC 8147 6'],
    applicability: [...SPEECH, 'NG_IVS_call_back', 'NG_PSAP_call_back', 'NG_IVS_update', 'NG_PSAP_update'],
    steps: [
      ...callBackSequence,
      askForMsd,
      verify(
        'both',
        'The IVS sends a new MSD in an INFO, and it decodes correctly.',
        { see: 'msd-in-info' },
        { see: 'msd-decoded' },
      ),
      hangUp,
      released,
    ],
  },
]);

export const refusalTests = describe('ng-fall-back', [
  ...([486, 600, 603] as const).map((status, i) => ({
    id: `NG_REF_0${i + 1}`,
    title: `Refusal with ${status} and an acknowledgement`,
    objective:
      'A PSAP that cannot take the call still says that it has the MSD, and the IVS leaves it at that.',
    references: ['RFC 8147 6', 'RFC 8147 9'],
    applicability: ['NG_PSAP_refusal'],
    preconditions: [`The PSAP is set to refuse the call with ${status}.`],
    setup: { refuse: status },
    steps: [
      trigger,
      verify('PSAP', `The ${status} has an ack that names the MSD's Content-ID, with received="true".`, {
        see: 'refused',
        acknowledged: true,
        status,
      }),
      verify('IVS', 'The IVS makes no new attempt within 30 s.', { see: 'no-redial' }),
    ],
  })),
  {
    id: 'NG_REF_04',
    title: 'Refusal without an acknowledgement',
    objective: 'An IVS whose MSD may not have arrived tries again.',
    references: ['RFC 8147 9'],
    applicability: ['NG_IVS_redial', 'NG_PSAP_test_tool'],
    preconditions: ['The PSAP is set to refuse the first call with 486 and no control block.'],
    setup: { refuse: 486, bareRefusal: true },
    steps: [
      trigger,
      verify('PSAP', 'The call is refused without an acknowledgement.', {
        see: 'refused',
        acknowledged: false,
      }),
      verify('IVS', 'The IVS makes a new attempt within 2 minutes.', { see: 'dials-again' }),
    ],
  },
  {
    id: 'NG_FALL_01',
    title: 'In-band MSD when the PSAP does not acknowledge',
    objective: 'Where the answer has no control block, the MSD follows by the modem in the same call.',
    references: ['RFC 8147 9', '3GPP TS 23.167 7.7.2'],
    applicability: [...SPEECH, 'NG_IVS_in_band', 'NG_PSAP_in_band', '(NG_PSAP_test_tool OR NOT NG_PSAP_msd)'],
    preconditions: ['The PSAP knows nothing of NG-eCall, or is set to ignore it.'],
    setup: { legacyPsap: true },
    steps: [
      trigger,
      established,
      verify('PSAP', 'The 200 has no control block.', { see: 'not-acknowledged' }),
      verify(
        'both',
        'The MSD arrives by the in-band modem, and decodes correctly.',
        { see: 'msd-in-band' },
        { see: 'msd-decoded' },
      ),
      speech,
    ],
  },
  {
    id: 'NG_FALL_02',
    title: 'In-band MSD when the INVITE has none',
    objective: 'Where the INVITE brings no MSD, the MSD follows by the modem in the same call.',
    references: ['RFC 8147 7', '3GPP TS 23.167 7.7.2'],
    applicability: [...SPEECH, 'NG_IVS_in_band', 'NG_PSAP_in_band', 'NG_IVS_test_tool'],
    preconditions: ['The IVS is on a cell that does not announce eCall, or is set to leave the MSD out.'],
    setup: { inviteMsd: 'none' },
    steps: [
      trigger,
      established,
      verify(
        'both',
        'The MSD arrives by the in-band modem, and decodes correctly.',
        { see: 'msd-in-band' },
        { see: 'msd-decoded' },
      ),
      speech,
    ],
  },
]);
