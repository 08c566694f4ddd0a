import { spawn, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { currentCatalog, fullIfs } from '#catalog';
import { Switchboard } from '#sip';
import { header, responseTo, serialise } from '../src/message/message';
import { takeMessage } from '../src/message/parse';

export const forms = { ivs: fullIfs(currentCatalog, 'IVS'), psap: fullIfs(currentCatalog, 'PSAP') };

/** What a fuzzer puts into a message. */
export const SIP_PIECES = ['\r\n', '\r', '"', '<', '>', ';', ',', '@', ':', '=', '%', '\\', '\xff'];

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export async function until(probe, seconds = 40) {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(10)) {
    const found = probe();
    if (found) return found;
  }
  throw new Error(`Still waiting for: ${probe}`);
}

/** Things that are closed after the test file: our agents first, while their peers still listen. */
export function closer() {
  const things = [];
  afterAll(async () => {
    await Promise.all(things.filter((thing) => thing.agent).map((thing) => thing.close()));
    for (const thing of things.filter(({ agent }) => !agent)) thing.close();
  });
  return (thing) => (things.push(thing), thing);
}

export async function openBoard(options = {}) {
  const notices = [];
  const board = await Switchboard.open({ onNotice: (text) => notices.push(text), ...options });
  const { port } = board.agent.address;
  return Object.assign(board, { notices, port, uri: (user = 'psap') => `sip:${user}@127.0.0.1:${port}` });
}

export async function udpSocket() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  return Object.assign(socket, { port: socket.address().port });
}

export async function freePort() {
  const board = await openBoard();
  await board.close();
  return board.port;
}

/** A far side that says only what the test tells it to, over UDP on loopback. */
export async function rawPeer() {
  const [socket, media] = [await udpSocket(), await udpSocket()];
  const [heard, packets] = [[], []];
  socket.on('message', (bytes, { port }) =>
    heard.push({ ...takeMessage(bytes.toString('latin1'), false).message, port }),
  );
  media.on('message', (bytes) => packets.push(bytes));
  const place = `127.0.0.1:${socket.port}`;
  let branch = 0;
  const peer = {
    heard,
    packets,
    media,
    port: socket.port,
    uri: (user = 'far') => `sip:${user}@${place}`,
    sdp: (types = '8 0', more = '') =>
      `v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio ${media.port} RTP/AVP ${types}\r\n${more}`,
    all: (what) => heard.filter((message) => message.method === what || message.status === what),
    next: (what, count = 1) => until(() => peer.all(what)[count - 1]),
    write: (bytes, port) => socket.send(bytes, port, '127.0.0.1'),
    reply: (request, status, reply = {}) =>
      peer.write(serialise(responseTo(request, status, { tag: 'far', ...reply })), request.port),

    /** Within the call that `answer` set up, if given. Returns the bytes, for sending again. */
    request(
      method,
      port,
      { answer, cseq = 1, body = '', from = 'far', to = 'psap', id = 'one', headers = [] } = {},
    ) {
      const bytes = serialise({
        method,
        uri: `sip:${to}@127.0.0.1:${port}`,
        body,
        headers: [
          ['Via', `SIP/2.0/UDP ${place};branch=z9hG4bK${++branch}`],
          ['From', `<sip:${from}@${place}>;tag=far`],
          ['To', answer ? header(answer, 'to') : `<sip:${to}@127.0.0.1>`],
          ['Call-ID', `${id}-${socket.port}`],
          ['CSeq', `${cseq} ${method}`],
          ['Contact', `<sip:${from}@${place}>`],
          ...headers,
        ],
      });
      peer.write(bytes, port);
      return bytes;
    },
    close: () => [socket, media].forEach((one) => one.close()),
  };
  return peer;
}

/** `test.concurrent`, or a skipped test that says what it needs. jest would run `describe` blocks one after another. */
export function concurrentWith(need, probe) {
  if (spawnSync('sh', ['-c', probe], { stdio: 'ignore' }).status === 0) return test.concurrent;
  return (name, body) => test.skip(`${name} (skipped: it needs ${need})`, body);
}

export const withSipp = () => concurrentWith("Debian's sip-tester", 'command -v sipp');

/** SIPp prints nothing when it is ready, and a probe would count as its one call. */
export function sippListening(port) {
  const entry = new RegExp(`^ *\\d+: 0100007F:${port.toString(16).padStart(4, '0')} 0+:0000`, 'im');
  return until(() => ['udp', 'tcp'].some((table) => entry.test(readFileSync(`/proc/net/${table}`, 'utf8'))));
}

/** Runs SIPp for one call, with every socket on loopback. It exits with 0 only if the call went as its scenario says. */
export function sipp(port, ...args) {
  const loopback = [
    '-i',
    '127.0.0.1',
    '-mi',
    '127.0.0.1',
    '-ci',
    '127.0.0.1',
    '-bind_local',
    '-p',
    `${port}`,
  ];
  const limits = ['-m', '1', '-timeout', '60s', '-timeout_error', '-nostdin'];
  // Below the ports that we use for RTP, and the ones that the system hands out.
  const media = ['-mp', `${10_000 + 4 * (port % 2000)}`, '-rtp_echo'];
  const child = spawn('sipp', [...loopback, ...limits, ...media, ...args], { cwd: tmpdir() });
  let errors = '';
  child.stdout.resume();
  child.stderr.on('data', (text) => (errors += text));
  return once(child, 'close').then(([code]) => (code === 0 ? 'passed' : `exit ${code}: ${errors}`));
}
