import { IMS_FAULTS } from '#endpoints';
import { imsJudges } from '#judge';
import type { Kit } from '../kit';
import { ImsStations } from './stations';

/** NG-eCall, with the MSD in SIP. */
export const imsKit: Kit = {
  faults: IMS_FAULTS,
  judges: imsJudges,
  overIms: true,
  inSignalling: [
    'service-urn',
    'msd-in-invite',
    'acknowledged',
    'msd-rejected',
    'well-formed',
    'call-back-marked',
    'answer-matches-offer',
  ],
  setUp: (calls, options) => new ImsStations(calls, options),
};
