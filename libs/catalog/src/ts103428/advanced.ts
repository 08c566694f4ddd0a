import { check, describe, hangUp, received, receivedAndDecoded, stimulus, verify } from './steps';

const TELEPHONE = 'A plain telephone takes the place of the PSAP.';
const REGULATION = 'Regulation (EU) 2017/79';

export const advancedIvsTests = describe('advanced-ivs', [
  {
    id: 'TD_ADV_IVS_01',
    clause: '7.2.1',
    title: 'Redial after busy',
    objective: 'The IVS dials again by itself when the called side is busy.',
    configuration: 'eCall_CFG_02',
    references: ['EN 16062 7.12.5'],
    applicability: ['IVS_man_eCall', 'IVS_auto_redial'],
    preconditions: [TELEPHONE],
    setup: { telephone: 'PSAP' },
    steps: [
      stimulus('PSAP', 'Take the telephone off the hook.', { do: 'go-busy' }),
      stimulus('IVS', 'Trigger an eCall by hand.', { do: 'trigger', activation: 'manual' }),
      verify('IVS', 'The network tells the IVS that the number is busy.', { see: 'busy' }),
      verify('IVS', 'The IVS drops the attempt and dials again unaided.', { see: 'redial' }),
    ],
  },
  {
    id: 'TD_ADV_IVS_02',
    clause: '7.2.2',
    title: 'Redial after no answer',
    objective: 'The IVS dials again by itself when nobody answers.',
    configuration: 'eCall_CFG_02',
    references: ['EN 16062 7.12.3', 'EN 16072'],
    applicability: ['IVS_man_eCall', 'IVS_auto_redial'],
    preconditions: [TELEPHONE, 'An audio monitor is on the line.'],
    setup: { telephone: 'PSAP' },
    steps: [
      stimulus('IVS', 'Start an eCall.', { do: 'trigger', activation: 'manual' }),
      stimulus('PSAP', 'Let the telephone ring.', { do: 'let-ring' }),
      verify('IVS', 'The IVS gets the ring-back tone, then a no-answer indication.', { see: 'unanswered' }),
      verify(
        'IVS',
        'The IVS drops the attempt after more than 60 s, redials unaided, and makes all its attempts within 2 minutes.',
        { see: 'redial-after-ringing' },
      ),
    ],
  },
  {
    id: 'TD_ADV_IVS_03',
    clause: '7.2.3',
    title: 'eCall-only service',
    objective: 'An IVS restricted to eCall stays off the network until a call starts.',
    references: [
      'ETSI TS 122 101',
      'EN 16062',
      'ETSI TS 134 123-1',
      'ETSI TS 151 010-1',
      'ETSI TS 102 936-1',
    ],
    applicability: ['IVS_eCall_only'],
    preconditions: ['The IVS is registered on no network.'],
    setup: { ecallOnly: true },
    steps: [
      stimulus('IVS', 'Power the IVS up.', { do: 'power-on' }),
      stimulus('IVS', 'Watch its network status.', { do: 'watch-network' }),
      verify('IVS', 'The IVS neither registers nor tries to.', { see: 'unregistered' }),
      stimulus('IVS', 'Start an eCall.', { do: 'trigger' }),
      verify('IVS', 'The IVS registers on a network and sets up the eCall.', { see: 'registers-and-dials' }),
    ],
  },
  {
    id: 'TD_ADV_IVS_04',
    clause: '7.2.4',
    title: 'No 112 eCall during a third-party call',
    objective:
      'Only one system is active at a time: 112 eCall is off while the third-party service is in use.',
    configuration: 'eCall_CFG_05',
    references: [`${REGULATION} Annex IV 2.3`],
    applicability: ['IVS_eCall_and_TPS'],
    setup: { thirdParty: 'working' },
    steps: [
      stimulus('IVS', 'Start an eCall to the third-party service.', {
        do: 'trigger',
        service: 'third-party',
      }),
      stimulus('PSAP', "Answer at the third-party service's test point.", { do: 'answer' }),
      verify('IVS', 'While that call lasts, the IVS starts no 112 eCall, automatic or manual.', {
        see: 'no-112-call',
      }),
      stimulus('PSAP', 'The third-party service ends the call.', { do: 'clear-down', by: 'network' }),
    ],
  },
  {
    id: 'TD_ADV_IVS_05',
    clause: '7.2.5',
    title: 'Fall-back to 112',
    objective: 'The IVS makes a 112 eCall when its third-party service does not work.',
    configuration: 'eCall_CFG_05',
    references: [`${REGULATION} Annex IV 2.4`],
    applicability: ['IVS_eCall_and_TPS'],
    preconditions: ['The third-party system is made to fail.'],
    setup: { thirdParty: 'failed' },
    steps: [
      stimulus('IVS', 'Trigger a third-party eCall by hand; it fails.', {
        do: 'trigger',
        activation: 'manual',
        service: 'third-party',
      }),
      verify('IVS', 'The IVS makes a manual 112 eCall instead.', { see: 'falls-back-to-112' }),
      received,
      verify('PSAP', 'The control block of the MSD has automaticActivation = false.', {
        see: 'msd-flag',
        field: 'automaticActivation',
        value: false,
      }),
    ],
  },
  {
    id: 'TD_ADV_IVS_06',
    clause: '7.2.6',
    title: 'No call-back after T9',
    objective: 'A PSAP cannot reach a vehicle in normal driving.',
    references: [`${REGULATION} Annex VIII Part I`],
    applicability: [],
    preconditions: ['An eCall has been made and has ended.', 'T9 has run out since.'],
    setup: { afterT9: true },
    steps: [
      stimulus('PSAP', 'Try to call the vehicle back.', { do: 'call-back' }),
      verify('both', 'No call is established.', { see: 'not-established' }),
    ],
  },
]);

export const advancedPsapTests = describe('advanced-psap', [
  {
    id: 'TD_ADV_PSAP_01',
    clause: '7.3.1',
    title: 'Voice call after T4',
    objective:
      'A call that brings no initiation signal is unmuted and given to an operator when T4 runs out.',
    configuration: 'eCall_CFG_03',
    references: ['EN 16062 7.4.2', 'EN 16062 table A.1'],
    applicability: ['PSAP_PULL', 'PSAP_speech'],
    preconditions: ["A mobile phone has the PSAP's test number."],
    setup: { telephone: 'IVS', psapMode: 'push' },
    steps: [
      stimulus('IVS', "Call the PSAP's test number from the mobile phone.", { do: 'trigger' }),
      stimulus('PSAP', 'Answer and listen for an initiation signal.', { do: 'answer' }),
      verify('PSAP', 'The call reaches an operator, unmuted, between 5 s and 30 s after the answer.', {
        see: 'routed-after-t4',
      }),
      verify('both', 'The caller and the operator hear each other.', { see: 'speech' }),
      hangUp,
    ],
  },
  {
    id: 'TD_ADV_PSAP_02',
    clause: '7.3.2',
    title: 'Two eCalls at once',
    objective: 'The PSAP handles eCalls from two vehicles at the same time.',
    references: ['EN 16072 7.1'],
    applicability: ['PSAP_PULL', 'PSAP_simult_eCalls'],
    preconditions: ["The PSAP's modem server can take more than one eCall at a time."],
    parallel: true,
    steps: [
      stimulus('IVS', 'Start an eCall to this PSAP from each of two IVSs.', { do: 'trigger' }),
      verify('PSAP', 'Both calls are established.', { see: 'established' }),
      verify(
        'PSAP',
        'Both MSDs arrive and are acknowledged.',
        { see: 'msd-received' },
        { see: 'acknowledged' },
      ),
      stimulus('PSAP', 'Queue the calls, or route them to two operators.', { do: 'queue' }),
      stimulus('PSAP', 'Pick up both calls, in turn or together.', { do: 'operator-answers' }),
      verify(
        'both',
        'Each call has two-way speech and shows its own MSD.',
        { see: 'speech' },
        { see: 'msd-identical' },
      ),
      stimulus('PSAP', 'End both calls with a clear-down AL-ACK.', { do: 'clear-down', by: 'al-ack' }),
      verify('IVS', 'Both IVSs hang up on that AL-ACK.', { see: 'cleared-on-al-ack' }),
    ],
  },
  {
    id: 'TD_ADV_PSAP_03',
    clause: '7.3.3',
    title: 'Additional MSD data',
    objective: "The PSAP decodes an MSD's additional data.",
    references: ['EN 15722:2015 6.1.5', 'EN 16072 7.7.2'],
    applicability: ['PSAP_PULL', 'PSAP_MSDv2', 'IVS_MSDv2', 'IVS_add_MSD_data'],
    preconditions: ['Both sides have agreed how the additional data is coded.'],
    setup: { msdVersion: 2, additionalData: true },
    steps: [
      stimulus('IVS', 'Start an eCall whose MSD has additional data.', { do: 'trigger' }),
      receivedAndDecoded,
      check('both', 'The PSAP shows exactly the additional data that the IVS sent.', {
        see: 'additional-data-identical',
      }),
    ],
  },
]);
