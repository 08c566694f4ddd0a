import { currentCatalog, fullIfs } from '#catalog';
import { Line } from '#channel';
import { BUILTIN_PROFILE, encodeUplink, writeWav } from '#modem';
import { simulateTest } from '#simulation';
import { analyzeRecording } from '../src';
import { feedback, GOOD_MSD, join, mix, MSD, PULL, scaled, silence, undecodable } from './calls';

const pause = silence(2);
const hiss = pause.map((_, n) => n % 3);
const msd = encodeUplink(MSD, { versions: 1 });

const transfersIn = (channels, options) =>
  analyzeRecording(writeWav(...channels.map((samples) => join(samples, pause))), options).calls[0].transfers;

test.each([
  ['no-sync', /^SEND-MSD \(START\) sent 12 times, no uplink sync/, [pause, feedback('START', 12)]],
  ['no-start', /^Initiation \(SEND\) sent 5 times, no SEND-MSD/, [feedback('PUSH', 5), pause]],
  ['decoded', /nothing of the downlink/, [msd]],
  ['not-acknowledged', /After it, no acknowledgement came/, [msd, feedback('START', 3)]],
  ['no-sync', /The IVS did not answer/, [hiss, feedback('START', 12)]],
  ['no-start', /The PSAP did not ask/, [feedback('PUSH', 5), hiss]],
  ['not-acknowledged', /kept sending SEND-MSD/, [msd, feedback('START', 10)]],
  ['not-acknowledged', /sent NACK 6 times more/, [msd, feedback('NACK', 10)]],
  ['cut-short', /stopped before one whole version/, [msd.subarray(0, 5000), pause]],
  ['uplink-missing', /NACK 4 times, then 5 LL-ACKs and AL-ACK 2/, [PULL.downlink]],
  ['acknowledged', /went on sending/, [encodeUplink(MSD), join(pause, feedback('ACK', 5))]],
  [
    'profile-mismatch',
    /likely a profile mismatch.*no fault of the device/,
    [undecodable(2), feedback('NACK', 8)],
  ],
  ['profile-mismatch', /PSAP did acknowledge/, [undecodable(2), join(pause, feedback('ACK', 5))]],
])('%s: %s', (outcome, diagnosis, channels) => {
  expect(transfersIn(channels)).toMatchObject([{ outcome, diagnosis: expect.stringMatching(diagnosis) }]);
});

test('a failed CRC is no profile mismatch if the profile is confirmed, or decodes another MSD', () => {
  const outcomes = (uplink, profile) => transfersIn([uplink], { profile }).map(({ outcome }) => outcome);
  const imported = (confirmed) => ({ ...BUILTIN_PROFILE, name: 'ts26268', confirmed });
  expect(outcomes(undecodable(2), imported(true))).toEqual(['crc-failed']);
  expect(outcomes(undecodable(2), imported(false))).toEqual(['profile-mismatch']);
  expect(outcomes(join(msd, pause, undecodable(2)))).toEqual(['decoded', 'crc-failed']);
});

test('a failed CRC is no profile mismatch if the sender is known to use the profile', () => {
  const [{ outcome, diagnosis }] = transfersIn([undecodable(2), feedback('NACK', 8)], { profileFits: true });
  expect([outcome, diagnosis]).toEqual(['crc-failed', expect.not.stringMatching(/profile/)]);
});

test('an MSD that cannot be decoded is said first, even if it was acknowledged', () => {
  const diagnosisOf = (bytes) =>
    transfersIn([encodeUplink(bytes, { versions: 1 }), join(pause, feedback('ACK', 5))])[0].diagnosis;
  expect(diagnosisOf(MSD)).toMatch(
    /^An MSD passed its CRC but cannot be decoded\. .*msdVersion.*acknowledged/,
  );
  expect(diagnosisOf(GOOD_MSD)).toMatch(/^An MSD passed its CRC 1.4 s after/);
});

test('in a mix, a PUSH over a START is not taken for an MSD', () => {
  const coded = (samples) => {
    const line = new Line({ codec: 'amr-12.2' });
    const padded = join(samples, silence(0.4));
    for (let at = 0; at + 160 <= padded.length; at += 160)
      line.process(padded.subarray(at, at + 160), padded.subarray(at, at + 160));
    line.close();
    return scaled(padded, 0.5);
  };
  const [starts, pushes] = [coded(feedback('START', 8)), coded(feedback('PUSH', 5))];
  const outcomes = [0.01, 0.02, 0.06, 0.18, 0.38].map(
    (lag) => transfersIn([mix(starts, join(silence(lag), pushes))])[0].outcome,
  );
  expect(new Set(outcomes)).toEqual(new Set(['no-sync']));
});

test('silence has no transfer', () => {
  expect(analyzeRecording(writeWav(pause))).toMatchObject({
    diagnosis: ['No eCall modem signal was found.'],
    blockedSeconds: null,
    notices: ['The recording is silent.'],
  });
});

describe("a simulated call's WAV", () => {
  const forms = { ivs: fullIfs(currentCatalog, 'IVS'), psap: fullIfs(currentCatalog, 'PSAP') };
  const [{ trace, wav }] = simulateTest({ ...forms, testId: 'TD_PER_PSAP_05', calls: 1, audio: true }).calls;
  const heard = ({ events, answeredAt }) =>
    events
      .filter(({ direction }) => direction)
      .map(({ type, at, hex }) => `${(at - answeredAt).toFixed(2)} ${type} ${hex ?? ''}`)
      .sort();

  test('gives the trace that the simulator made, with a transfer for each request', () => {
    const { calls, msds } = analyzeRecording(wav);
    expect(heard(calls[0].trace)).toEqual(heard(trace));
    expect(calls[0].transfers.map(({ outcome }) => outcome)).toEqual(['acknowledged', 'acknowledged']);
    expect(calls[0].transfers.some(({ voiceAt }) => voiceAt !== null)).toBe(true);
    const identifiers = msds.map(
      ({ fields }) => fields.find(({ path }) => path === 'messageIdentifier').text,
    );
    expect(identifiers).toEqual(['1', '2']);
  });

  test('mixed to mono claims nothing of who spoke', () => {
    const samples = new Int16Array(Uint8Array.from(wav.subarray(44)).buffer);
    const sides = [0, 1].map((side) =>
      scaled(
        samples.filter((_, n) => n % 2 === side),
        0.5,
      ),
    );
    const { calls, events } = analyzeRecording(writeWav(mix(...sides)));
    expect(new Set(events.filter(({ type }) => type === 'SPEECH').map(({ direction }) => direction))).toEqual(
      new Set(['unknown']),
    );
    expect(calls[0].transfers).toMatchObject([
      { outcome: 'acknowledged', voiceAt: null },
      { outcome: 'acknowledged', voiceAt: null },
    ]);
  });
});
