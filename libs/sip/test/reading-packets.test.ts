import { once } from 'node:events';
import { connect } from 'node:net';
import fc from 'fast-check';
import { AnsweringPoint } from '#sip';
import {
  authorise,
  checkMessage,
  header,
  headerList,
  Malformed,
  sdpOf,
  tagOf,
  takeMessage,
  topVia,
} from '#sip-message';
import { damaged as damagedText, fuzzRuns, readsOrRefuses } from '../../errors/test/fuzzing';
import { parseRtp } from '../src/media/rtp';
import { mediaHost } from '../src/media/rtp-stream';
import { formatOf } from '../src/media/formats';
import { parseSdp, writeSdp } from '../src/media/sdp';
import { closer, forms, openBoard, rawPeer, SIP_PIECES, sleep, until } from './support';

const keep = closer();

const SDP =
  'v=0\r\nc=IN IP4 127.0.0.1\r\nm=video 9 RTP/AVP 31\r\nm=audio 4000 RTP/AVP 18 96 0\r\na=rtpmap:96 pcma/8000/1\r\n';
const INVITE = [
  'INVITE sip:psap@127.0.0.1 SIP/2.0',
  'v: SIP/2.0/UDP 127.0.0.1;branch=z9hG4bK1;rport,',
  '\tSIP/2.0/TCP far.example;branch=z9hG4bK0',
  'f: "A; <b>, \\"c\\"" <sip:+49301234567@far.example;user=phone> ; tag=x',
  'TO :sip:psap@127.0.0.1',
  'i: 1@far.example',
  'CSeq:  7  INVITE',
  'l: 4',
  '',
  'body',
].join('\r\n');

const damaged = (text) => damagedText(text, SIP_PIECES);

describe('SIP', () => {
  test('compact, folded and oddly spaced headers read like plain ones', () => {
    const { message } = takeMessage(`\r\n${INVITE}surplus`, false);
    checkMessage(message);
    expect([message.body, headerList(message, 'via').length, tagOf(header(message, 'from'))]).toEqual([
      'body',
      2,
      'x',
    ]);
    expect(topVia(message).params.get('branch')).toBe('z9hG4bK1');
  });

  test('a stream gives a message only once all of it is there', () => {
    for (let n = 0; n < INVITE.length; n++)
      expect(takeMessage(INVITE.slice(0, n), true).message).toBeUndefined();
    expect(takeMessage(INVITE + INVITE, true).rest).toBe(INVITE);
  });

  test.each([INVITE.replace('l: 4', 'l: 99999'), 'x'.repeat(20_000), INVITE.replace('l: 4', 'l: -1')])(
    'an endless message is refused (%#)',
    (text) => expect(() => takeMessage(text, true)).toThrow(Malformed),
  );

  test('damaged messages are read or refused', () =>
    readsOrRefuses(
      fc.tuple(damaged(INVITE), fc.boolean()),
      ([text, stream]) => {
        const { message } = takeMessage(text, stream);
        if (message) checkMessage(message);
      },
      500,
      Malformed,
    ));

  // The worked examples of RFC 2617, 3.5 and RFC 7616, 3.9.1.
  test.each([
    [
      'realm="testrealm@host.com", qop="auth,auth-int", nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093"',
      'Circle Of Life',
      '0a4f113b',
      '6629fae49393a05397450978507c4ef1',
    ],
    [
      'realm="http-auth@example.org", qop="auth, auth-int", algorithm=SHA-256, nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v"',
      'Circle of Life',
      'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ',
      '753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1',
    ],
  ])('a digest is as published (%#)', (challenge, password, cnonce, digest) => {
    const headers = [
      ['WWW-Authenticate', 'Basic realm="x"'],
      ['WWW-Authenticate', `Digest ${challenge}`],
    ];
    const request = { method: 'GET', uri: '/dir/index.html', body: '' };
    expect(authorise(request, { status: 401, headers }, { user: 'Mufasa', password }, cnonce)[1]).toContain(
      `response="${digest}"`,
    );
  });
});

describe('SDP', () => {
  test('the answer takes the G.711 stream and refuses the others in place', () => {
    const offer = parseSdp(`${SDP}a=sendonly\r\n`);
    expect(offer.formats).toEqual([{ codec: 'PCMA', payloadType: 96 }, formatOf('PCMU')]);
    const answer = writeSdp({ host: '127.0.0.1', port: 2 }, '1 1', offer.formats.slice(0, 1), offer);
    expect(answer.match(/^m=.*|recvonly/gm)).toEqual([
      'm=video 0 RTP/AVP 31',
      'm=audio 2 RTP/AVP 96',
      'recvonly',
    ]);
  });

  test.each([
    ['sendrecv', 'recvonly'],
    ['sendonly', 'recvonly'],
    ['recvonly', 'inactive'],
    ['inactive', 'inactive'],
  ])('%s at 0.0.0.0 is answered %s, for the same time', (offered, answered) => {
    const offer = parseSdp(`${SDP.replace('127.0.0.1', '0.0.0.0\r\nt=3 4')}a=${offered}\r\n`);
    const answer = writeSdp({ host: '127.0.0.1', port: 2 }, '1 1', offer.formats, offer);
    expect(answer.split('\r\n')).toEqual(expect.arrayContaining([`a=${answered}`, 't=3 4']));
  });

  const part = (type, body, more = '') => `--b\r\nContent-Type: ${type}\r\n${more}\r\n${body}\r\n`;
  const mixed = (...parts) => ['multipart/mixed; boundary="b"', `${parts.join('')}--b--\r\n`];
  const ISUP = part('application/isup', '\x01\x00\nm=audio 9 RTP/AVP 8\n');
  const contentOf = ([type, body]) => ({ headers: type ? [['Content-Type', type]] : [], body });

  test.each([
    ['alone', ['Application/SDP; charset=utf-8', SDP], true],
    ['without a type', ['', SDP], true],
    ['beside ISUP', mixed(ISUP, part('application/sdp', SDP), ISUP), true],
    [
      'in a part of a part',
      [
        'multipart/mixed;boundary=a',
        `--a\nContent-Type: ${mixed(part('application/sdp', SDP)).join('\n\n')}--a--`,
      ],
      true,
    ],
    ['under another type', ['text/plain', SDP], false],
    [
      'for early media only',
      mixed(part('application/sdp', SDP, 'Content-Disposition: early-session\r\n')),
      false,
    ],
    ['that is only ISUP', mixed(ISUP), false],
  ])('a description %s', (_, content, isFound) =>
    expect(sdpOf(contentOf(content))).toBe(isFound ? SDP.trim() : ''),
  );

  test('damaged multipart bodies are read', () => {
    const [type, body] = mixed(ISUP, part('application/sdp', SDP));
    fc.assert(
      fc.property(damaged(body), (text) => text.includes(sdpOf(contentOf([type, text])))),
      fuzzRuns(300),
    );
  });

  test('damaged descriptions are refused, or have a port and a codec', () =>
    readsOrRefuses(
      damaged(SDP),
      (text) => {
        const { port, formats } = parseSdp(text);
        expect(port > 0 && port < 65_536 && formats.length > 0).toBe(true);
      },
      500,
      Malformed,
    ));

  test('an address that cannot be the far side gives way to the one it called from', () => {
    for (const host of ['127.0.0.1', '169.254.1.1', '224.0.0.1', '0.0.0.0', 'far.example', '::1'])
      expect(mediaHost(host, '192.0.2.1')).toBe('192.0.2.1');
    expect([mediaHost('192.0.2.9', '192.0.2.1'), mediaHost('192.0.2.9', '127.0.0.1')]).toEqual([
      '192.0.2.9',
      '127.0.0.1',
    ]);
  });
});

const rtpBytes = fc.uint8Array({ maxLength: 200, size: 'max' }).map((bytes) => {
  if (bytes.length > 0 && bytes[0] % 8 !== 0) bytes[0] = 0x80 | (bytes[0] & 0x31);
  if (bytes.length > 1 && bytes[1] % 2) bytes[1] = 8;
  return Buffer.from(bytes);
});

describe('RTP', () => {
  test('the payload lies behind the sources and the extension, and before the padding', () => {
    const packet = Buffer.from(
      'b188ffff000000a000000007' + '00000009' + 'bede000111223344' + 'd5d4' + '0002',
      'hex',
    );
    expect(parseRtp(packet)).toEqual({
      payloadType: 8,
      sequence: 65_535,
      timestamp: 160,
      ssrc: 7,
      payload: Buffer.from('d5d4', 'hex'),
    });
    expect(parseRtp(Buffer.from('80c800060000000700000000', 'hex'))).toBeUndefined();
  });

  test('any bytes are a packet or are not', () =>
    fc.assert(
      fc.property(
        rtpBytes,
        (bytes) => (parseRtp(bytes)?.payload.length ?? 0) <= Math.max(0, bytes.length - 12),
      ),
      fuzzRuns(1000),
    ));
});

test('a call lives through garbage on every port', async () => {
  const [board, far, noise] = [
    keep(await openBoard({ maxCalls: 1 })),
    keep(await rawPeer()),
    keep(await rawPeer()),
  ];
  const calls = [];
  new AnsweringPoint(board, { ifs: forms.psap, onCall: (call) => calls.push(call) });
  far.request('INVITE', board.port, { body: far.sdp() });
  const answer = await far.next(200);
  far.request('ACK', board.port, { answer });

  // The only line is taken and a sound Via goes on top, so nothing here can aim a packet elsewhere.
  const via = `\nVia: SIP/2.0/UDP ${noise.place};rport\r\nX-End: via\r\n`;
  const inCall = INVITE.replace('TO :sip:psap@127.0.0.1', `To: ${header(answer, 'to')}`);
  const reply = INVITE.replace(/^.*/, 'SIP/2.0 200 OK');
  const texts = fc
    .sample(fc.oneof(...[INVITE, inCall, reply].map(damaged)), { seed: 2, numRuns: 600 })
    .map((text) => text.replace(/^[\r\n]+/, '').replace('\n', via));
  const packets = fc.sample(rtpBytes, { seed: 2, numRuns: 600 });
  for (const [i, text] of texts.entries()) {
    noise.write(Buffer.from(text, 'latin1'), board.port);
    far.media.send(packets[i], parseSdp(answer.body).port, '127.0.0.1');
    if (i % 10 > 0) continue;
    const stream = connect(board.port, '127.0.0.1').on('error', () => undefined);
    stream.end(text, 'latin1').resume();
    await Promise.race([once(stream, 'close').catch(() => undefined), sleep(200)]);
  }

  const before = far.packets.length;
  await until(() => far.packets.length > before + 5);
  far.request('BYE', board.port, { answer, cseq: 2 });
  await until(() => calls.length > 0);
  expect(calls[0].trace.events.find(({ type }) => type === 'CLEAR')).toMatchObject({
    side: 'IVS',
    cause: 'normal',
  });
  expect(board.agent.dropped).toBeGreaterThan(100);
  expect(board.notices.filter((text) => text.startsWith('Internal'))).toEqual([]);
});
