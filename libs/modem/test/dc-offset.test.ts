import { NecTone } from '../src';
import { downlinkEvents, join, MSD, silence, transform, uplink, uplinkEvents } from './helpers';

/** G.711 passes an offset on, where a mobile codec would filter it out. */
const shifted = (samples, gain, offset) => samples.map((sample) => Math.round(gain * sample + offset));

test.each([
  [0.25, 3300],
  [0.1, -8000],
])('an MSD at %d of its level is read through an offset of %d', (gain, offset) => {
  const events = uplinkEvents(shifted(join(uplink(1), silence(1)), gain, offset));
  expect(events).toMatchObject([
    { type: 'SYNC', mode: 'fast' },
    { type: 'MSD', msd: MSD },
    { type: 'SIGNAL_END' },
  ]);
});

test('the echo canceller tone is heard through an offset', () => {
  const tone = new NecTone();
  const samples = transform(silence(2), (frame) => tone.write(frame));
  expect(downlinkEvents(shifted(samples, 0.3, 6000))).toMatchObject([{ type: 'NEC' }]);
});
