import { execFileSync } from 'node:child_process';
import { AmrDecoder, AmrEncoder, prepareAmr, Random } from '#channel';
import { encodeUplink, UplinkMonitor } from '#modem';
import { RECV_INFO } from '#ng-ecall';
import { opencore } from '../../channel/src/opencore';
import { join, silence, speech } from '../../channel/test/audio';
import { frameType, packAmr, unpackAmr } from '../src/media/amr-payload';
import { parseRtp, writeRtpHeader } from '../src/media/rtp';
import { parseSdp } from '../src/media/sdp';
import { closer, concurrentWith, scenes, until } from './support';

const keep = closer();
const { called, dialled } = scenes(keep);
beforeAll(prepareAmr);

const attributes = (...lines) => lines.map((line) => `a=${line}\r\n`).join('');
const amr = (type, fmtp) =>
  attributes(`rtpmap:${type} AMR/8000/1`, ...(fmtp ? [`fmtp:${type} ${fmtp}`] : []));
const WIDEBAND = attributes('rtpmap:120 EVS/16000', 'fmtp:120 br=7.2-13.2', 'rtpmap:121 AMR-WB/16000/1');
const OURS = 'mode-change-capability=2;max-red=0';
const chosen = ({ body }) => body.match(/(?<=RTP\/AVP ).*|(?<=a=fmtp:\d+ ).*/g);

async function answerTo(types, more, headers = [RECV_INFO], options = {}) {
  const scene = await called((far) => ({ body: far.sdp(types, more), headers }), options);
  scene.call.answer();
  return { ...scene, answer: await scene.far.final('1 INVITE') };
}

describe('the choice of codec', () => {
  test.each([
    ['AMR-NB behind EVS and AMR-WB', '120 121 99 8', WIDEBAND + amr(99), ['99', OURS]],
    ['G.711 if that comes first', '0 99', amr(99), ['0']],
    [
      'its packing and modes',
      '99',
      amr(99, 'Mode-Set=0, 2,4; OCTET-ALIGN=1; x=1'),
      ['99', `octet-align=1;mode-set=0,2,4;${OURS}`],
    ],
    [
      'a packing that is spelt out',
      '99',
      amr(99, 'octet-align=0;crc=0'),
      ['99', `octet-align=0;crc=0;${OURS}`],
    ],
    ...['crc=1', 'robust-sorting=1', 'interleaving=4', 'mode-set=8', 'octet-align=2'].map((fmtp) => [
      `no type with ${fmtp}`,
      '98 99',
      amr(98, fmtp) + amr(99),
      ['99', OURS],
    ]),
    ['no stereo', '98 8', attributes('rtpmap:98 AMR/8000/2'), ['8']],
  ])('an NG-eCall gets %s', async (_, types, more, expected) =>
    expect(chosen((await answerTo(types, more)).answer)).toEqual(expected),
  );

  test('any other call gets AMR only for want of G.711, and none gets a codec that the operator left out', async () => {
    const calls = [
      await answerTo('99 8', amr(99), []),
      await answerTo('99', amr(99), []),
      await answerTo('99 8', amr(99), [RECV_INFO], { codecs: ['PCMA'] }),
    ];
    expect(calls.map(({ call }) => call.media.codec)).toEqual(['PCMA', 'AMR', 'PCMA']);
  });

  test('a later offer of ours keeps the AMR that is in use', async () => {
    const { board, far, answer } = await answerTo('99', amr(99, 'mode-set=7'));
    far.request('ACK', board.port, { answer });
    far.request('INVITE', board.port, { answer, cseq: 2 });
    expect(chosen(await far.final('2 INVITE'))).toEqual(['99 8 0', `mode-set=7;${OURS}`]);
  });

  test.each([
    [undefined, ['8 0']],
    ['ims', ['96 97 8 0', OURS, `octet-align=1;${OURS}`]],
    ['octet-aligned', ['97', `octet-align=1;${OURS}`]],
  ])('the offer %s', async (offer, expected) => {
    const { far } = await dialled({}, undefined, undefined, { offer });
    expect(chosen(await far.next('INVITE'))).toEqual(expected);
  });
});

const framesOf = (pcm) =>
  Array.from({ length: Math.floor(pcm.length / 160) }, (_, n) => pcm.subarray(160 * n, 160 * (n + 1)));
const TALK = join(speech(1, 1), silence(2.4), speech(2, 0.6));

function encoded(pcm, skipsSilence = false) {
  const encoder = new AmrEncoder(skipsSilence);
  const frames = framesOf(pcm).map((frame) => (encoder.encode(frame, 7), encoder.frame.slice()));
  encoder.close();
  return frames;
}

function decoded(frames) {
  const decoder = new AmrDecoder();
  const pcm = join(...frames.map((frame) => (frame ? decoder.decode(frame) : decoder.conceal()).slice()));
  decoder.close();
  return pcm;
}

const difference = (a, b) => b.findIndex((value, n) => value !== a[n]);
const isSent = ({ frames }) => frames.some((frame) => frameType(frame[0]) !== 15);

/** A packet for every `size` frames but those of a pause, each with the `redundancy` frames before them. */
const packetsOf = (frames, size = 1, redundancy = 0) =>
  frames
    .map((_, n) => ({ first: Math.max(0, n - redundancy), arrives: n }))
    .filter(({ arrives }) => arrives % size === 0)
    .map((packet) => ({ ...packet, frames: frames.slice(packet.first, packet.arrives + size) }))
    .filter(isSent)
    .map((packet, sequence) => ({ ...packet, sequence }));

/** An answered call whose time the test moves on, a frame at a time. */
async function amrCall(fmtp = '') {
  const { far, call, answer, board } = await answerTo('99', amr(99, fmtp));
  const packing = { octetAligned: fmtp.includes('octet-align=1') };
  const [{ port }, sent] = [parseSdp(answer.body), []];
  let arrived;
  call.tapMedia(({ sent: isOurs, bytes }) => (isOurs ? sent.push(Buffer.from(bytes)) : arrived()));
  const deliver = ({ sequence, first, frames, request, as = packing, g711 }) =>
    new Promise((resolve) => {
      const header = Buffer.alloc(12);
      const timestamp = 2 ** 32 - 1000 + 160 * first;
      writeRtpHeader(
        header,
        { payloadType: g711 ? 8 : 99, sequence: 65_530 + sequence, timestamp, ssrc: 1 },
        false,
      );
      arrived = resolve;
      far.media.send([header, g711 ?? packAmr(frames, as, request)], port, '127.0.0.1');
    });
  /** What is heard, from the time of the first packet. */
  async function play(packets, count) {
    const output = new Int16Array(160 * (count + 5));
    const now = jest.spyOn(performance, 'now');
    for (const [n, frame] of framesOf(output).entries()) {
      now.mockReturnValue(1000 + 20 * n);
      for (const packet of packets) if (packet.arrives === n) await deliver(packet);
      call.media.receive(frame, 0);
    }
    now.mockRestore();
    return output.subarray(160 * 5);
  }
  const say = (pcm) => framesOf(pcm).forEach((frame) => call.media.send(frame));
  const said = () =>
    sent.map((bytes) => {
      const packet = parseRtp(bytes);
      const [frame] = unpackAmr(packet.payload, packing).frames;
      const at = ((packet.timestamp - parseRtp(sent[0]).timestamp) >>> 0) / 160;
      return { ...packet, frame, at, type: frameType(frame[0]), marker: bytes[1] > 127 };
    });
  return { board, far, call, deliver, play, say, said };
}

describe('what we hear', () => {
  const frames = encoded(TALK);

  test.each([
    ['', 1],
    ['octet-align=1', 1],
    ['', 4],
    ['octet-align=1', 12],
  ])('with "%s" and %i frames in a packet, is what a decoder makes of them', async (fmtp, size) => {
    const { call, play } = await amrCall(fmtp);
    expect(difference(await play(packetsOf(frames, size), frames.length), decoded(frames))).toBe(-1);
    expect(call.media).toMatchObject({ breaks: 0, reception: { lost: 0, late: 0, slips: 0 } });
  });

  test('a frame that is lost, late or marked as damaged is erased, and one that is overtaken is not', async () => {
    const { call, play } = await amrCall();
    const fates = {
      10: { arrives: -1 },
      20: { arrives: 27 },
      30: { arrives: 34 },
      35: { frames: [frames[35].with(0, 0x38)] },
    };
    const packets = packetsOf(frames).map((packet) => ({ ...packet, ...fates[packet.first] }));
    const expected = decoded(frames.map((frame, n) => ([10, 20, 35].includes(n) ? undefined : frame)));
    expect(difference(await play(packets, frames.length), expected)).toBe(-1);
    expect(call.media.reception).toMatchObject({ lost: 1, late: 1, slips: 0 });
  });

  test('a frame that is sent twice makes up for a lost packet', async () => {
    const { call, play } = await amrCall();
    // Frame 10 comes again only behind frame 11.
    const packets = packetsOf(frames, 1, 2);
    packets[11].frames[1] = Uint8Array.of(0x7c);
    const heard = await play(packets.toSpliced(10, 1), frames.length);
    expect([difference(heard, decoded(frames)), call.media.reception.slips]).toEqual([-1, 0]);
  });

  test.each([
    [
      'a pause without updates is no break in the line',
      (packet, sequence) => ({ ...packet, sequence }),
      false,
    ],
    ['a pause whose updates were lost is one', (packet) => packet, true],
  ])('%s', async (_, number, isBreak) => {
    const { call, play } = await amrCall();
    await play(
      packetsOf(frames)
        .filter(({ first }) => first < 80 || first >= 170)
        .map(number),
      frames.length,
    );
    expect([call.media.quiet.longest > 50, call.media.breaks]).toEqual([isBreak, 0]);
  });

  test('a pause that began before the answer does not set the timing', async () => {
    const { call, deliver, play } = await amrCall();
    const sid = frames.find((frame) => frameType(frame[0]) === 8);
    await deliver({ sequence: -1, first: -40, frames: [sid] });
    const packets = packetsOf(frames).map((packet) => ({ ...packet, arrives: packet.arrives + 1 }));
    const heard = (await play(packets, frames.length + 1)).subarray(160);
    expect([difference(heard, decoded(frames)), call.media.reception.slips]).toEqual([-1, 0]);
  });

  test('G.711 that follows AMR is not concealed over', async () => {
    const { play } = await amrCall();
    const g711 = Buffer.alloc(160, 0xd5);
    const heard = await play(
      packetsOf(frames.slice(0, 40)).map((one) => (one.first < 20 ? one : { ...one, g711 })),
      40,
    );
    expect(difference(heard, join(decoded(frames.slice(0, 20)), new Int16Array(3200).fill(8)))).toBe(-1);
  });

  test('the wrong packing is not played, and the operator is told once', async () => {
    const { board, call, play } = await amrCall();
    const packets = packetsOf(frames.slice(0, 9)).map((packet) => ({
      ...packet,
      as: { octetAligned: true },
    }));
    expect([(await play(packets, 9)).some(Boolean), call.media.unreadable]).toEqual([false, 9]);
    expect(board.notices).toEqual([expect.stringMatching(/not bandwidth-efficient as agreed/)]);
  });
});

describe('what we send', () => {
  test('a pause has a SID in every eighth frame and no gap in its numbers, and speech begins with a marker', async () => {
    const { far, say, said } = await amrCall();
    say(TALK);
    const packets = said();
    const pause = packets.filter(({ at }) => at > 70 && at < 170);
    expect(new Set(pause.slice(1).map(({ type, at }, n) => `${type} ${at - pause[n].at}`))).toEqual(
      new Set(['8 8']),
    );
    expect((packets.at(-1).sequence - packets[0].sequence) & 0xffff).toBe(packets.length - 1);
    expect(packets.map(({ marker }) => marker)).toEqual(
      packets.map(({ type }, n) => type < 8 && !(packets[n - 1]?.type < 8)),
    );
    await until(() => far.packets.length === packets.length);
  });

  test('the mode follows requests within the set, a step at every other frame', async () => {
    const { deliver, say, said } = await amrCall('mode-set=0,2,4');
    const tone = Int16Array.from({ length: 640 }, (_, n) => 8000 * Math.sin(n));
    for (const [sequence, request] of [15, 0, 7, 15].entries()) {
      await deliver({ sequence, first: sequence, frames: [Uint8Array.of(0x7c)], request });
      say(tone);
    }
    expect(
      said()
        .map(({ type }) => type)
        .join(''),
    ).toBe('4444220000002244');
  });

  test('skipping digital silence changes no sample of it', () => {
    const pcm = join(speech(1, 1), silence(6));
    expect(difference(decoded(encoded(pcm, true)), decoded(encoded(pcm)))).toBe(-1);
  });

  concurrentWith('sox with AMR-NB', 'sox -h | grep -q amr-nb')(
    'is what sox makes of the same speech',
    async () => {
      const { say, said } = await amrCall();
      const pcm = speech(1, 1);
      say(pcm);
      const raw = '-V1 -D -t raw -r 8000 -c 1 -e signed -b 16 - -t amr-nb -C 7 -'.split(' ');
      const ours = framesOf(pcm).map(
        (_, n) => said().find(({ at }) => at === n)?.frame ?? Uint8Array.of(0x7c),
      );
      expect(Buffer.concat([Buffer.from('#!AMR\n'), ...ours])).toEqual(
        execFileSync('sox', raw, { input: pcm }),
      );
    },
  );
});

test.each(['', 'octet-align=1;mode-set=2'])(
  'an MSD gets through "%s" with 3 %% loss and 80 ms of jitter',
  async (fmtp) => {
    const { play, say, said } = await amrCall(fmtp);
    const random = new Random(1);
    const msd = random.bytes(140);
    const pcm = join(silence(1.5), encodeUplink(msd, { versions: 6 }));
    say(pcm);
    const packets = said()
      .map(({ at, frame }, n) => ({
        sequence: n,
        first: at,
        frames: [frame],
        arrives: at + (n && random.int(5)),
      }))
      .filter(({ first }) => first === 0 || random.next() > 0.03);
    const events = [];
    const monitor = new UplinkMonitor({ onEvent: (event) => events.push(event) });
    for (const frame of framesOf(await play(packets, framesOf(pcm).length + 10))) monitor.process(frame);
    expect(events.find(({ type }) => type === 'MSD')).toMatchObject({ msd });
  },
);

test('a call that has ended leaves no codec in the heap', async () => {
  const library = opencore();
  const [opened, closed] = ['init', 'exit'].map((what) =>
    ['En', 'De'].map((side) => jest.spyOn(library, `_${side}coder_Interface_${what}`)),
  );
  const { call, play, say } = await amrCall();
  say(silence(0.1));
  await play([{ sequence: 0, first: 0, arrives: 0, frames: [Uint8Array.of(0x7c)] }], 1);
  call.hangUp();
  say(silence(0.1));
  await play([], 1);
  expect([...opened, ...closed].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 1, 1]);
});
