import { HLAP_TIMERS } from '../timers';
import { CATALOG_FORMAT, type CatalogDocument, type Reading } from '../types';
import { callTests, refusalTests } from './calls';
import { ifsItems } from './ifs-items';
import { msdTests, sipTests } from './msds';
import { kpiReadings, kpis, performanceTests } from './performance';

const readings: readonly Reading[] = [
  {
    id: 'ng-origin',
    place: 'The NG-eCall tests',
    text: 'These tests and IFS items are written by ecall-interop from RFC 8147 and the RFCs that it builds on. They are not ETSI TS 103 683, and passing them shows no conformance to it, to EN 17184 or to EN 17240.',
  },
  {
    id: 'ng-leniency',
    place: 'Departures that lose no data',
    text: "Another letter case, a draft's name, bare LF line ends and zero fill after the MSD are read, and reported as findings. A simulator that shows one fails the step about form, since it is built to the RFC.",
  },
  {
    id: 'ng-on-the-way',
    place: 'What a proxy can change',
    text: 'A missing service URN, body part, Content-ID, Call-Info, Recv-Info or Priority may be the work of a proxy or gateway. With a real device, a simulator leaves such a step to a person.',
  },
  {
    id: 'ng-unconfirmed',
    place: 'Rules that we could not confirm',
    text: 'RFC 8147 does not say when an IVS dials again, that only the PSAP ends a call, that the message identifier rises, or what an IVS does after received="false". A simulator gives a real device no NO for any of these: it asks a person, or reports a finding.',
    tests: [
      'NG_CALL_06',
      'NG_MSD_06',
      'NG_UPD_01',
      'NG_REF_01',
      'NG_REF_02',
      'NG_REF_03',
      'NG_REF_04',
      'NG_KPI_04',
    ],
  },
  {
    id: 'ng-roaming',
    place: 'NG_MSD_02',
    text: 'No call shows whether the IVS was roaming: that is the word of the testers. A simulated IVS has no mobile network, and only adds a P-Visited-Network-ID header.',
    tests: ['NG_MSD_02'],
  },
  {
    id: 'ng-timers',
    place: 'Timers',
    text: "We have no timer of EN 17184. The simulators use EN 16062's for the length of a call, for call-backs and for the modem.",
  },
];

/** Stored runs replay against this, so none of it may change: a correction goes into a new revision. */
export const ngEcall: CatalogDocument = {
  ...CATALOG_FORMAT,
  name: 'ng-ecall',
  version: 'ng-ecall-1',
  standard: 'NG-eCall tests after RFC 8147 (not ETSI TS 103 683)',
  kit: 'ims',
  technologies: [
    { id: 'LTE', title: 'LTE' },
    { id: 'NR', title: 'NR (5G)' },
  ],
  groups: [
    { id: 'ng-calls', title: 'NG-eCall: calls' },
    { id: 'ng-msd', title: 'NG-eCall: the MSD' },
    { id: 'ng-sip', title: 'NG-eCall: SIP and media' },
    { id: 'ng-fall-back', title: 'NG-eCall: refusal and fall-back' },
    { id: 'ng-performance', title: 'NG-eCall: performance' },
  ],
  configurations: [
    {
      id: 'NG_CFG_01',
      title: 'IVS and PSAP over IMS',
      description: 'One IVS calls one PSAP through an IMS core, a SIP proxy or directly.',
      diagram: [['IVS'], ['IMS or SIP'], ['PSAP']],
    },
    {
      id: 'NG_CFG_02',
      title: 'Several IVSs and one PSAP over IMS',
      description: 'Several IVSs keep calling one PSAP, which shares the calls among its operators.',
      diagram: [['IVS 1', 'IVS 2', 'IVS n'], ['IMS or SIP'], ['PSAP']],
    },
  ],
  ifsItems,
  tests: [...callTests, ...msdTests, ...sipTests, ...refusalTests, ...performanceTests],
  timers: HLAP_TIMERS.filter(({ name }) => name !== 'T10'),
  kpis,
  readings,
  kpiReadings,
};
