import { writeRtpHeader } from '../src/media/rtp';
import { parseSdp } from '../src/media/sdp';
import { closer, scenes, sleep, udpSocket, until } from './support';

const keep = closer();
const { called } = scenes(keep);

const ELSEWHERE = '127.0.0.9';
const socketAt = async (host, port) => keep(await udpSocket(host, port));
const sdpFor = (socket) =>
  `v=0\r\nc=IN IP4 ${socket.address().address}\r\nm=audio ${socket.port} RTP/AVP 8\r\n`;

/** A call that is up, with its audio described as `described`. */
async function callWith(described, options) {
  const { board, far, call } = await called(() => ({ body: sdpFor(described) }), options);
  call.answer();
  const answer = await far.next(200);
  far.request('ACK', board.port, { answer });
  let [cseq, next] = [1, 0];
  return {
    board,
    async reinvite(body) {
      far.request('INVITE', board.port, { answer, cseq: ++cseq, body });
      await far.final(`${cseq} INVITE`);
      far.request('ACK', board.port, { answer, cseq });
    },
    /** Whether a packet from this socket is taken. */
    async hears(socket, { ssrc = 1, sequence = (next += 2) } = {}) {
      const packet = Buffer.alloc(172);
      writeRtpHeader(packet, { payloadType: 8, ssrc, sequence, timestamp: 160 * sequence }, false);
      const before = call.media.reception.packets;
      const arrived = new Promise((resolve) => call.media.socket.once('message', resolve));
      socket.send(packet, parseSdp(answer.body).port, '127.0.0.1');
      await arrived;
      return call.media.reception.packets > before;
    },
    /** Which of these sockets gets our next packet. */
    async reaches(...sockets) {
      for (const { packets } of sockets) packets.length = 0;
      call.media.send(new Int16Array(160));
      await until(() => sockets.some(({ packets }) => packets.length > 0));
      await sleep(10);
      return sockets.map(({ packets }) => packets.length > 0);
    },
  };
}

/** Two sockets with one port number: on the caller's host, and on another. */
async function twins() {
  const near = await socketAt();
  return [near, await socketAt(ELSEWHERE, near.port)];
}

test.concurrent(
  'a stream is followed to a new port, and neither its stragglers nor a stranger move it',
  async () => {
    const [old, moved, stranger] = [await socketAt(), await socketAt(), await socketAt()];
    const { hears, reaches } = await callWith(old);
    const heard = [
      await hears(old),
      await hears(moved),
      await hears(old, { sequence: 3 }),
      await hears(stranger, { ssrc: 2 }),
    ];
    expect([heard, await reaches(old, moved, stranger)]).toEqual([
      [true, true, true, false],
      [false, true, false],
    ]);
  },
);

test.concurrent.each([1, 2])(
  'behind a NAT, a re-INVITE is followed to the new port, with SSRC %i',
  async (ssrc) => {
    const [inside, inside2, old, moved] = await Promise.all([1, 2, 3, 4].map(() => socketAt()));
    const { hears, reaches, reinvite } = await callWith(inside);
    await hears(old);
    await reinvite(sdpFor(inside2));
    expect([await hears(old), await reaches(old, inside2)]).toEqual([true, [true, false]]);
    expect([await hears(moved, { ssrc }), await reaches(old, moved)]).toEqual([true, [false, true]]);
  },
);

test.concurrent(
  'without a NAT, a re-INVITE moves our audio at once, and the old port is still heard',
  async () => {
    const [old, moved] = [await socketAt(), await socketAt()];
    const { hears, reaches, reinvite } = await callWith(old);
    await hears(old);
    await reinvite(sdpFor(moved));
    expect([await hears(old), await reaches(old, moved)]).toEqual([true, [false, true]]);
  },
);

test.concurrent('a hold at 0.0.0.0 does not lose the way through a NAT', async () => {
  const [[, inside], outside] = [await twins(), await socketAt()];
  const { hears, reaches, reinvite } = await callWith(inside);
  await hears(outside);
  await reinvite(sdpFor(inside).replace(ELSEWHERE, '0.0.0.0'));
  await reinvite(sdpFor(inside));
  expect(await reaches(outside, inside)).toEqual([true, false]);
});

test.concurrent.each([
  [['127.0.0.0/24'], 'at once', [true, true]],
  [[], 'once it has sent audio itself', [false, true]],
  [['127.0.0.1'], 'never', [false, false]],
])('with the peers %j, another host in the SDP is sent to %s', async (peers, _, [before, after]) => {
  const [near, described] = await twins();
  const { board, hears, reaches } = await callWith(described, { peers });
  expect(await reaches(near, described)).toEqual([!before, before]);
  expect([await hears(described), await reaches(near, described)]).toEqual([after, [!after, after]]);
  expect(board.notices).toEqual(
    before ? [] : [expect.stringContaining(`audio at ${ELSEWHERE}, which is not`)],
  );
});

test.concurrent.each([
  [['127.0.0.0/24'], true],
  [[], false],
])('with the peers %j, a stream is followed to another host: %s', async (peers, isFollowed) => {
  const [near, other] = await twins();
  const { hears, reaches } = await callWith(near, { peers });
  await hears(near);
  expect([await hears(other), await reaches(near, other)]).toEqual([isFollowed, [!isFollowed, isFollowed]]);
});
