import fc from 'fast-check';
import { Random } from '#channel';
import { encodeUplink, UplinkMonitor } from '#modem';
import { JitterBuffer } from '../src/media/jitter-buffer';

const DELAY_FRAMES = 5;

/** Packets whose sequence numbers and timestamps both wrap early on. */
const packetsOf = (samples, size = 160) =>
  Array.from({ length: Math.floor(samples.length / size) }, (_, i) => ({
    ssrc: 1,
    sequence: (65_530 + i) & 0xffff,
    timestamp: (2 ** 32 - 1000 + i * size) >>> 0,
    samples: samples.subarray(i * size, (i + 1) * size),
    arrives: Math.floor((i * size) / 160),
  }));

function playOut(packets, frames) {
  const buffer = new JitterBuffer(20 * DELAY_FRAMES);
  const output = new Int16Array(160 * frames);
  for (let frame = 0; frame < frames; frame++) {
    for (const packet of packets) if (packet.arrives === frame) buffer.push(packet, packet.samples);
    buffer.read(output.subarray(160 * frame, 160 * (frame + 1)));
  }
  return { output, reception: buffer.reception, breaks: buffer.breaks };
}

const ramp = (frames) => Int16Array.from({ length: 160 * frames }, (_, n) => 1 + (n % 30_000));
const shiftAt = (output, frame) => 160 * frame - (output[160 * frame] - 1);

test('loss, reordering, duplicates and wrap never move a sample', () => {
  const fate = fc.record({ lost: fc.boolean(), delay: fc.nat(DELAY_FRAMES), twice: fc.boolean() });
  fc.assert(
    fc.property(fc.array(fate, { minLength: 40, maxLength: 40 }), (fates) => {
      const [first, ...rest] = packetsOf(ramp(41));
      const arriving = rest.flatMap((packet, i) => {
        const { lost, delay, twice } = fates[i];
        return lost
          ? []
          : [
              { ...packet, arrives: packet.arrives + delay },
              ...(twice ? [{ ...packet, arrives: packet.arrives + 9 }] : []),
            ];
      });
      const expected = new Int16Array(160 * 60);
      for (const packet of [first, ...rest.filter((_, i) => !fates[i].lost)])
        expected.set(packet.samples, 160 * (packet.arrives + DELAY_FRAMES));
      expect(
        Buffer.from(playOut([first, ...arriving], 60).output.buffer).equals(Buffer.from(expected.buffer)),
      ).toBe(true);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test.each([80, 240, 320])('packets of %i samples give the same audio', (size) => {
  const { output } = playOut(packetsOf(ramp(30), size), 40);
  expect(output.subarray(output.indexOf(1)).subarray(0, 4800)).toEqual(ramp(30));
});

test('a suppressed silence, longer than the buffer, keeps its length and is no loss', () => {
  const packets = packetsOf(ramp(20)).map((packet, i) =>
    i < 10 ? packet : { ...packet, timestamp: packet.timestamp + 160 * 400, arrives: packet.arrives + 400 },
  );
  const { output, reception } = playOut(packets, 430);
  expect(output.subarray(160 * 15, 160 * 415).every((sample) => sample === 0)).toBe(true);
  expect([output[160 * 415], reception]).toEqual([1601, { packets: 20, lost: 0, late: 0, slips: 0 }]);
});

test('a burst after a hold-up loses its late packets, and the timing stays', () => {
  const packets = packetsOf(ramp(150)).map((packet, i) =>
    i >= 20 && i < 60 ? { ...packet, arrives: 60 } : packet,
  );
  const { output, reception } = playOut(packets.toSpliced(100, 2), 150);
  expect([shiftAt(output, 10), shiftAt(output, 140)]).toEqual([800, 800]);
  expect(reception).toMatchObject({ late: 35, lost: 2, slips: 0 });
});

test.each([
  ['a path that stays longer', (packet) => ({ ...packet, arrives: packet.arrives + 10 })],
  ['another source', (packet) => ({ ...packet, ssrc: 2, timestamp: packet.timestamp + 77 })],
  [
    'new numbers throughout',
    (packet) => ({ ...packet, sequence: packet.sequence + 9000, timestamp: packet.timestamp + 1e6 }),
  ],
  [
    'a jump after a pause',
    (packet) => ({ ...packet, timestamp: packet.timestamp + 1e6, arrives: packet.arrives + 10 }),
  ],
])('%s is taken up afresh, and counted', (_, change) => {
  const { output, reception, breaks } = playOut(
    packetsOf(ramp(150)).map((packet, i) => (i < 20 ? packet : change(packet))),
    150,
  );
  expect([output[160 * 140] > 0, reception.slips, reception.lost, breaks]).toEqual([true, 1, 0, 1]);
});

const changedFrom = (index, change) =>
  packetsOf(ramp(100)).map((packet, i) => (i < index ? packet : { ...packet, ...change(packet) }));

test.each([800, 6400, 28_000, 1e6, 2 ** 31, -80, -6400, -1e6])(
  'a step of %i in the timestamps is counted, and moves no sample',
  (step) => {
    const stepped = changedFrom(20, ({ timestamp }) => ({ timestamp: (timestamp + step) >>> 0 }));
    const { output, reception } = playOut(packetsOf(ramp(100)).toSpliced(20, 1), 110);
    expect(playOut(stepped, 110).output).toEqual(playOut(packetsOf(ramp(100)), 110).output);
    if (step === -80) return;
    // Nor does it if the packet with the step is lost.
    expect(playOut(stepped.toSpliced(20, 1), 110)).toEqual({
      output,
      reception: { ...reception, slips: 1 },
      breaks: 0,
    });
  },
);

test('a new source that carries the audio on loses none of it', () => {
  const packets = changedFrom(20, ({ timestamp }) => ({ ssrc: 2, timestamp: timestamp + 12_345 }));
  expect(playOut(packets, 110).output).toEqual(playOut(packetsOf(ramp(100)), 110).output);
});

test.each([50, 2000, 20_000, 40_000, -10, -2000])(
  'a step of %i in the sequence numbers is no loss',
  (step) => {
    const packets = changedFrom(20, ({ sequence }) => ({ sequence: (sequence + step) & 0xffff }));
    expect(playOut(packets, 110)).toEqual(playOut(packetsOf(ramp(100)), 110));
  },
);

test('a long outage is loss, and no slip', () => {
  const { reception } = playOut(packetsOf(ramp(400)).toSpliced(20, 300), 410);
  expect(reception).toMatchObject({ lost: 300, slips: 0 });
});

test('a first packet that was held up does not keep all later audio waiting', () => {
  const packets = packetsOf(ramp(180)).map((packet) => ({
    ...packet,
    arrives: Math.max(packet.arrives, 30),
  }));
  const { output, breaks } = playOut(packets.with(0, { ...packets[0], arrives: 29 }), 180);
  expect([shiftAt(output, 170), breaks]).toEqual([expect.closeTo(800, -3), 1]);
});

test('a pause is not taken for a step when this process was held up across it', () => {
  const buffer = new JitterBuffer(100);
  const [first, second] = packetsOf(ramp(2));
  buffer.push(first, first.samples);
  buffer.read(new Int16Array(160));
  buffer.push({ ...second, timestamp: second.timestamp + 8000 }, second.samples, 1000);
  expect(buffer.reception.slips).toBe(0);
});

test('audio from before the answer is not played later', () => {
  const early = packetsOf(ramp(200)).map((packet) => ({ ...packet, arrives: 0 }));
  expect(
    playOut(early, 220)
      .output.subarray(160 * 6)
      .some(Boolean),
  ).toBe(false);
});

test('one stray packet changes nothing', () => {
  const packets = packetsOf(ramp(30));
  const strays = [
    { ...packets[9], ssrc: 9 },
    { ...packets[19], timestamp: 5e8 },
  ];
  expect(playOut([...packets, ...strays], 40)).toEqual(playOut(packets, 40));
});

test('an MSD gets through 5 % loss and 80 ms of jitter, at the sample where it would have been', () => {
  const random = new Random(1);
  const msd = random.bytes(140);
  const packets = packetsOf(encodeUplink(msd, { versions: 4 }));
  const heard = (arriving) => {
    const { output } = playOut(arriving, packets.length + 20);
    const events = [];
    const monitor = new UplinkMonitor({ onEvent: (event) => events.push(event) });
    for (let n = 0; n < output.length; n += 160) monitor.process(output.subarray(n, n + 160));
    return events.find(({ type }) => type === 'MSD');
  };
  const rough = packets.flatMap((packet, i) =>
    i === 0 ? packet : random.next() < 0.05 ? [] : { ...packet, arrives: packet.arrives + random.int(5) },
  );
  expect(heard(rough)).toMatchObject({ msd, start: heard(packets).start });
});
