import { spawn, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { currentCatalog, fullIfs } from '#catalog';
import { AnsweringPoint, Switchboard } from '#sip';
import { header, responseTo, serialise, takeMessage } from '#sip-message';

export const forms = { ivs: fullIfs(currentCatalog, 'IVS'), psap: fullIfs(currentCatalog, 'PSAP') };

/** What a fuzzer puts into a message. */
export const SIP_PIECES = ['\r\n', '\r', '"', '<', '>', ';', ',', '@', ':', '=', '%', '\\', '\xff'];

export { sleep };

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

export async function udpSocket(host = '127.0.0.1', port = 0) {
  const socket = createSocket('udp4').bind(port, host);
  await once(socket, 'listening');
  const packets = [];
  socket.on('message', (bytes) => packets.push(bytes));
  return Object.assign(socket, { port: socket.address().port, packets });
}

export async function freePort() {
  const board = await openBoard();
  await board.close();
  return board.port;
}

/** A port of ours for both UDP and TCP, so that nothing which the agent sends there can reach another program. */
async function sipPort(host) {
  for (;;) {
    const socket = await udpSocket(host);
    const server = createServer().listen(socket.port, host);
    try {
      await once(server, 'listening');
      return { socket, server };
    } catch {
      socket.close();
    }
  }
}

/** A far side that says only what the test tells it to, on loopback. It sends over UDP, and hears TCP too. */
export async function rawPeer(host = '127.0.0.1') {
  const [{ socket, server }, media] = [await sipPort(host), await udpSocket(host)];
  const [heard, streams] = [[], []];
  socket.on('message', (bytes, { port }) =>
    heard.push({ ...takeMessage(bytes.toString('latin1'), false).message, port }),
  );
  server.on('connection', (stream) => {
    streams.push(stream.on('error', () => undefined));
    let unread = '';
    stream.on('data', (bytes) => {
      for (
        let taken = takeMessage(unread + bytes.toString('latin1'), true);
        ;
        taken = takeMessage(unread, true)
      ) {
        unread = taken.rest;
        if (!taken.message) return;
        heard.push({ ...taken.message, stream });
      }
    });
  });
  const place = `${host}:${socket.port}`;
  let branch = 0;
  const peer = {
    heard,
    packets: media.packets,
    media,
    place,
    port: socket.port,
    uri: (user = 'far') => `sip:${user}@${place}`,
    sdp: (types = '8 0', more = '') =>
      `v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 ${host}\r\nt=0 0\r\nm=audio ${media.port} RTP/AVP ${types}\r\n${more}`,
    all: (what) => heard.filter((message) => message.method === what || message.status === what),
    next: (what, count = 1) => until(() => peer.all(what)[count - 1]),
    /** The final response to the request with this CSeq, such as `2 BYE`. */
    final: (cseq) =>
      until(() => heard.find((message) => message.status >= 200 && header(message, 'cseq') === cseq)),
    write: (bytes, port) => socket.send(bytes, port, '127.0.0.1'),
    refuseTcp: () => server.close(),

    reply(request, status, reply = {}) {
      const bytes = serialise(responseTo(request, status, { tag: 'far', ...reply }));
      if (request.stream) request.stream.write(bytes);
      else peer.write(bytes, request.port);
    },

    /** Within the call that our `answer` or `invite` set up, if given. Returns the bytes, for sending again. */
    request(method, port, options = {}) {
      const {
        answer,
        invite,
        cseq = 1,
        body = '',
        from = 'far',
        to = 'psap',
        id = 'one',
        headers = [],
      } = options;
      const { via = `UDP ${place};branch=z9hG4bK${++branch}`, contact = `sip:${from}@${place}` } = options;
      const dialog = invite
        ? [`${header(invite, 'to')};tag=far`, header(invite, 'from'), header(invite, 'call-id')]
        : answer && header(answer, 'call-id')
          ? ['from', 'to', 'call-id'].map((name) => header(answer, name))
          : [
              `<sip:${from}@${place}>;tag=far`,
              answer ? header(answer, 'to') : `<sip:${to}@127.0.0.1>`,
              `${id}-${socket.port}`,
            ];
      const bytes = serialise({
        method,
        uri: options.uri ?? `sip:${to}@127.0.0.1:${port}`,
        body,
        headers: [
          ['Via', `SIP/2.0/${via}`],
          ...['From', 'To', 'Call-ID'].map((name, i) => [name, dialog[i]]),
          ['CSeq', `${cseq} ${method}`],
          ['Contact', `<${contact}>`],
          ...headers,
        ],
      });
      if (port) peer.write(bytes, port);
      return bytes;
    },

    close() {
      for (const one of [socket, server, media]) one.close();
      for (const stream of streams) stream.destroy();
    },
  };
  return peer;
}

/** The usual beginnings of a test. `keep` is a `closer`. */
export function scenes(keep) {
  return {
    /** A simulated PSAP, and a far side to call it. */
    async psapAndPeer(settings = {}, options = {}) {
      const [board, far] = [keep(await openBoard(options)), keep(await rawPeer())];
      const calls = [];
      new AnsweringPoint(board, { ifs: forms.psap, onCall: (call) => calls.push(call), ...settings });
      return { board, far, calls };
    },

    /** A call of ours to a far side that has yet to respond. */
    async dialled(options = {}, to = (far) => far.uri(), allowed = undefined, more = {}) {
      const far = keep(await rawPeer());
      const board = keep(await openBoard(typeof options === 'function' ? options(far) : options));
      const call = await board.agent.dial({
        to: to(far),
        caller: '+49301234567',
        allowed: allowed?.(far),
        ...more,
      });
      return { board, far, call, ...outcomeOf(call) };
    },

    /** A call to us that the test rings and answers itself. */
    async called(request = () => ({}), options = {}) {
      const [board, far] = [keep(await openBoard(options)), keep(await rawPeer())];
      const offered = new Promise((resolve) => (board.agent.onCall = resolve));
      far.request('INVITE', board.port, { body: far.sdp(), ...request(far) });
      const call = await offered;
      return { board, far, call, ...outcomeOf(call) };
    },
  };
}

function outcomeOf(call) {
  const promised = (event) => new Promise((resolve) => (call.listener[event] = resolve));
  return { answered: promised('answered'), ended: promised('ended') };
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

let sippRuns = 0;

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
  const media = ['-mp', `${10_000 + 4 * ((20 * process.pid + sippRuns++) % 2000)}`, '-rtp_echo'];
  const child = spawn('sipp', [...loopback, ...limits, ...media, ...args], { cwd: tmpdir() });
  let errors = '';
  child.stdout.resume();
  child.stderr.on('data', (text) => (errors += text));
  return once(child, 'close').then(([code]) => (code === 0 ? 'passed' : `exit ${code}: ${errors}`));
}
