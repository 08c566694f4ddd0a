import { FAULTS } from '#endpoints';
import { inBandJudges } from '#judge';
import type { Kit } from '../kit';
import { InBandStations } from './stations';

/** eCall over a circuit-switched call, with the MSD in the voice channel. */
export const inBandKit: Kit = {
  faults: FAULTS,
  judges: inBandJudges,
  setUp: (calls, options) => new InBandStations(calls, options),
};
