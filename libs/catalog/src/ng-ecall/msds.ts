import type { Role } from '../types';
import {
  accepted,
  check,
  decoded,
  deliverySequence,
  describe,
  established,
  identical,
  opening,
  speech,
  type Step,
  stimulus,
  trigger,
  updateSequence,
  verify,
} from './steps';

const decisive = (step: Step): Step => ({ ...step, decisive: true });

export const msdTests = describe('ng-msd', [
  {
    id: 'NG_MSD_01',
    title: 'MSD in the INVITE',
    objective: 'The MSD travels in the INVITE, is acknowledged in the answer, and needs no modem.',
    references: ['RFC 8147 6', 'RFC 8147 9.1.1'],
    steps: [
      ...deliverySequence,
      verify('IVS', 'The IVS does not start its in-band modem.', { see: 'no-modem' }),
    ],
  },
  {
    id: 'NG_MSD_02',
    title: 'MSD while roaming',
    objective: 'The MSD is delivered and acknowledged from a visited network too.',
    references: ['RFC 8147 6'],
    applicability: ['NG_IVS_roaming'],
    preconditions: ['The IVS is on a visited network.'],
    setup: { roaming: true },
    steps: deliverySequence,
  },
  ...([2, 3] as const).map((version) => ({
    id: `NG_MSD_0${version + 1}`,
    title: `Format of a version ${version} MSD`,
    objective: 'Every field of the MSD is well formed, plausible and shown as it was sent.',
    references: ['RFC 8147 5', 'EN 15722'],
    applicability: [`NG_IVS_MSDv${version}`, `NG_PSAP_MSDv${version}`],
    preconditions: [`The IVS is set to send version ${version}.`],
    setup: { msdVersion: version },
    steps: [
      trigger,
      established,
      decisive(
        check(
          'both',
          `The MSD is of version ${version}, with message identifier 1, and each field on the PSAP's screen is well formed, plausible and true.`,
          { see: 'msd-format', version },
          { see: 'msd-identical' },
        ),
      ),
    ],
  })),
  {
    id: 'NG_MSD_05',
    title: 'Additional data',
    objective: 'An MSD with optional additional data arrives whole.',
    references: ['RFC 8147 5', 'EN 15722'],
    applicability: ['NG_IVS_additional_data'],
    preconditions: ['The IVS is set to send additional data.'],
    setup: { additionalData: true },
    steps: [
      trigger,
      established,
      decoded,
      decisive(
        check('both', 'The PSAP shows the additional data that the IVS sent.', {
          see: 'additional-data-identical',
        }),
      ),
    ],
  },
  {
    id: 'NG_MSD_06',
    title: 'A damaged MSD',
    objective: 'The PSAP takes the call, and says that it could not use the MSD.',
    references: ['RFC 8147 6', 'RFC 8147 9.1.1'],
    applicability: ['NG_IVS_test_tool'],
    preconditions: ['The IVS is set to send bytes that are no MSD.'],
    setup: { inviteMsd: 'damaged' },
    steps: [
      trigger,
      established,
      verify('PSAP', 'The 200 has an ack of the MSD. If it says received="true", that is a finding.', {
        see: 'msd-rejected',
      }),
    ],
  },
  {
    id: 'NG_UPD_01',
    title: 'A new MSD on request',
    objective: 'The PSAP asks for a new MSD, gets it, and does not acknowledge it.',
    references: ['RFC 8147 6', 'RFC 8147 9', 'RFC 8147 14.9'],
    applicability: ['NG_IVS_update', 'NG_PSAP_update', 'NG_IVS_speech', 'NG_PSAP_speech'],
    steps: [
      ...updateSequence,
      verify('PSAP', 'The PSAP sends no ack of the new MSD.', { see: 'update-not-acknowledged' }),
      speech,
    ],
  },
  {
    id: 'NG_UPD_02',
    title: 'A request that the IVS cannot meet',
    objective: 'The IVS says that it cannot send what was asked for, and why.',
    references: ['RFC 8147 6', 'RFC 8147 9.1.1.2'],
    applicability: ['NG_IVS_update', 'NG_PSAP_test_tool'],
    steps: [
      ...opening,
      stimulus('PSAP', 'Ask for data of a type that the IVS does not have.', { do: 'request-unknown' }),
      accepted,
      verify('IVS', 'The IVS sends an ack of the request in an INFO, with success="false" and a reason.', {
        see: 'request-refused',
      }),
    ],
  },
  {
    id: 'NG_UPD_03',
    title: 'An MSD that nobody asked for',
    objective: 'The PSAP acknowledges an MSD that it had not requested.',
    references: ['RFC 8147 9.1.1'],
    applicability: ['NG_IVS_test_tool'],
    steps: [
      ...opening,
      stimulus('IVS', 'Send a new MSD in an INFO, unasked.', { do: 'send-msd' }),
      verify('PSAP', 'The PSAP sends an ack that names that MSD.', { see: 'unrequested-acknowledged' }),
    ],
  },
]);

const foreignInfo = (id: string, from: Role, to: Role) => ({
  id,
  title: `An unknown INFO at the ${to}`,
  objective: `The ${to} turns down an INFO package that it has not announced, and keeps the call.`,
  references: ['RFC 6086 4.2.2'],
  applicability: [`NG_${from}_test_tool`],
  steps: [
    ...opening,
    stimulus(from, 'Send an INFO of a package that nobody has announced.', {
      do: 'send-foreign-info',
      side: from,
    }),
    verify(to, `The ${to} answers it. Any answer but 469 is a finding.`, {
      see: 'package-refused',
      side: to,
    }),
    verify(to, `The ${to} keeps the call up for 5 s.`, { see: 'stays-up', side: to }),
  ],
});

export const sipTests = describe('ng-sip', [
  {
    id: 'NG_SIP_01',
    title: 'Form of the INVITE and its answer',
    objective:
      'Each side writes its headers, parts and control blocks so that a strict receiver can read them.',
    references: ['RFC 8147 6', 'RFC 8147 14.9'],
    steps: [
      trigger,
      established,
      verify(
        'IVS',
        'The INVITE can be read. A spelling that departs from the RFC, or a missing Accept or Recv-Info, is a finding.',
        { see: 'well-formed', side: 'IVS' },
      ),
      verify(
        'PSAP',
        'The 200 can be read. A spelling that departs from the RFC, or a missing Recv-Info, is a finding.',
        { see: 'well-formed', side: 'PSAP' },
      ),
    ],
  },
  {
    id: 'NG_SIP_02',
    title: 'An unusual body',
    objective: 'The PSAP finds the MSD in a body that keeps the rules but does not look like the examples.',
    references: ['RFC 8147 6', 'RFC 2392 2', 'RFC 2046 5.1.1'],
    applicability: ['NG_IVS_test_tool'],
    preconditions: [
      'The IVS is set to put Content-Type last in each part, quote the boundary, percent-encode the cid: URL and write By-Reference.',
    ],
    setup: { unusualBody: true },
    steps: [...opening, identical],
  },
  {
    id: 'NG_SIP_03',
    title: 'Octet-aligned AMR',
    objective: 'The answer keeps the packing of the offer, so that speech is not garbled.',
    references: ['RFC 4867 8.3.1'],
    applicability: ['NG_PSAP_amr', 'NG_IVS_test_tool', 'NG_IVS_speech', 'NG_PSAP_speech'],
    preconditions: ['The IVS is set to offer octet-aligned AMR alone.'],
    setup: { octetAligned: true },
    steps: [
      trigger,
      established,
      verify('PSAP', 'The answer repeats octet-align=1.', {
        see: 'answer-matches-offer',
        octetAligned: true,
      }),
      speech,
    ],
  },
  foreignInfo('NG_SIP_04', 'PSAP', 'IVS'),
  foreignInfo('NG_SIP_05', 'IVS', 'PSAP'),
]);
