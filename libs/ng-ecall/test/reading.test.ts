import fc from 'fast-check';
import { ackIn, infoContent, inviteContent, isNgEcall, readEcallData, responseContent } from '#ng-ecall';
import { parseHeaders, sdpOf, withSdp } from '#sip-message';
import { damaged, fuzzRuns } from '../../errors/test/fuzzing';
import { V3_HEX } from '../../msd/test/examples';

const bytes = (hex) => Buffer.from(hex, 'hex').toString('latin1');
const MSD = bytes(V3_HEX);
const NAMESPACE = 'urn:ietf:params:xml:ns:EmergencyCallData:control';

const HEAD = [
  'Call-Info: <cid:m1@car.example>;purpose=EmergencyCallData.eCall.MSD',
  'Recv-Info: EmergencyCallData.eCall.MSD',
  'Content-Type: multipart/mixed; boundary=b1',
].join('\r\n');
const bodyWith = (content, type = 'application/EmergencyCallData.eCall.MSD') =>
  `--b1\r\nContent-Type: application/sdp\r\n\r\nv=0\r\n\r\n--b1\r\nContent-Type: ${type}\r\nContent-ID: <m1@car.example>\r\nContent-Disposition: by-reference;handling=optional\r\n\r\n${content}\r\n--b1--\r\n`;
const read = (head = HEAD, body = bodyWith(MSD), uri = undefined) =>
  readEcallData({ headers: parseHeaders(head), body, uri });
const edited = (find, put) =>
  read(
    HEAD.replaceAll(find, put),
    bodyWith('@MSD@')
      .replaceAll(find, put)
      .replace('@MSD@', () => MSD),
  );
const codes = ({ findings }) => [...new Set(findings.map(({ code, severity }) => `${severity} ${code}`))];

const control = (xml) =>
  read(HEAD.replace('eCall.MSD', 'Control'), bodyWith(xml, 'application/EmergencyCallData.Control+xml'));
const block = (inner) =>
  `<?xml version="1.0"?><EmergencyCallData.Control xmlns="${NAMESPACE}">${inner}</EmergencyCallData.Control>`;

test('an INVITE as the RFC describes it is read whole, zeros included, with no finding', () => {
  expect(MSD).toContain('\0');
  expect(read()).toMatchObject({
    msd: { hex: V3_HEX, id: 'm1@car.example' },
    receivesInfo: true,
    findings: [],
  });
});

test.each([
  ['a percent-encoded cid', 'cid:m1@', 'cid:m1%40', []],
  ['a quoted boundary', 'boundary=b1', 'boundary="b1"', []],
  ['a quoted purpose', 'purpose=EmergencyCallData.eCall.MSD', 'purpose="EmergencyCallData.eCall.MSD"', []],
  ['By-Reference', 'by-reference', 'By-Reference', []],
  ['a small e', 'EmergencyCallData', 'emergencyCallData', ['tolerated letter-case']],
  [
    "a draft's type",
    'application/EmergencyCallData.eCall.MSD',
    'application/EmergencyCallData.eCall.MSD+per',
    ['tolerated draft-name'],
  ],
  [
    "a draft's package",
    'Recv-Info: EmergencyCallData.eCall.MSD',
    'Recv-Info: emergencyCallData.eCall',
    ['tolerated draft-name'],
  ],
  ['bare LF', '\r\n', '\n', ['tolerated bare-lf']],
  ['no brackets', /<((cid:)?m1@car.example)>/g, '$1', ['tolerated no-brackets']],
  ['no closing boundary', '--b1--\r\n', '--b1', ['broken unreadable', 'tolerated unclosed']],
  ['a lost Content-ID', 'Content-ID: <m1@car.example>\r\n', '', ['broken dangling-cid']],
  ['no Call-Info', 'Call-Info', 'X-Info', ['broken no-call-info']],
])('with %s the MSD is still found', (_, find, put, expected) => {
  const data = edited(find, put);
  expect([data.msd, codes(data).sort()]).toEqual([{ hex: V3_HEX, id: 'm1@car.example' }, expected]);
});

test('zero fill is a finding, and text or a cut MSD is no MSD', () => {
  const filled = read(HEAD, bodyWith(MSD.padEnd(140, '\0')));
  expect([filled.msd.error, codes(filled)]).toEqual([undefined, ['tolerated zero-fill']]);
  expect(read(HEAD, bodyWith(V3_HEX)).msd.error).toMatch(/hexadecimal text/);
  expect(read(HEAD, bodyWith(MSD.split('\0')[0])).msd.error).toMatch(/truncated/);
});

test('an MSD that is named and not there is told from none, and no URI is taken for a part', () => {
  const lost = read(HEAD, 'v=0');
  expect([lost.msd, lost.missingMsd, isNgEcall(lost)]).toEqual([undefined, 'm1@car.example', true]);
  expect(codes(read(HEAD.replace('cid:m1@car.example', 'http://car.invalid/msd'), ''))).toContain(
    'broken not-in-message',
  );
  expect(isNgEcall(read('Content-Type: application/sdp', 'v=0', 'sip:psap@psap.example'))).toBe(false);
});

test.each([
  ['URN:Service:SOS.eCall.Manual', '<sip:x@y>', { service: 'manual', where: 'request-uri' }],
  ['sip:psap@y', 'urn:service:sos.ecall.automatic', { service: 'automatic', where: 'to' }],
  ['sip:urn:service:test.sos.ecall@y', '<sip:x@y>', { service: 'test', where: 'mangled' }],
  ['urn:service:sos.police', '<urn:service:sos.police>', undefined],
])('%s to %s', (uri, to, urn) => expect(read(`To: ${to}`, '', uri).urn).toEqual(urn));

test('whatever bytes are written come back, beside the SDP', () => {
  const tricky = fc.constantFrom('\r', '\n', '\r\n--part-boundary--', '\0', '--', '\xff');
  fc.assert(
    fc.property(fc.array(tricky, { maxLength: 6 }), fc.constantFrom('\r\n', '\n'), (pieces, lineEnd) => {
      const msd = Buffer.from(`\x09${pieces.join('')}`, 'latin1');
      const content = withSdp(inviteContent([{ id: 'a b@c', msd }], lineEnd), 'v=0\r\n');
      const { hex, id } = readEcallData(content).msd;
      expect([hex, id, sdpOf(content)]).toEqual([msd.toString('hex').toUpperCase(), 'a b@c', 'v=0']);
    }),
    fuzzRuns(200),
  );
});

test("a far side's text stays text in our ack, and what we write has no finding", () => {
  const ref = '"/><ack ref="x" received="true"/>&';
  const answer = readEcallData(
    responseContent([{ id: 'c@d', control: { acks: [{ ref, received: false }] } }], true),
  );
  expect([answer.controls[0].acks, answer.findings]).toEqual([[{ ref, received: false }], []]);
  expect(readEcallData(infoContent({ id: 'c@d', msd: Buffer.from(V3_HEX, 'hex') }))).toMatchObject({
    infoPackage: 'ecall',
    findings: [],
  });
});

describe('a control block', () => {
  test.each([
    ['1 for true', block('<ack ref="m" received="1"/>'), []],
    [
      'a prefix',
      `<c:EmergencyCallData.Control xmlns:c="${NAMESPACE}"><c:ack ref="m" received="true"/></c:EmergencyCallData.Control>`,
      [],
    ],
    [
      'an extension',
      block('<x:ack xmlns:x="urn:example" ref="m" received="false"/><ack ref="m" received="true"/>'),
      [],
    ],
    ['a terminating zero', `${block('<ack ref="m" received="true"/>')}\0`, ['tolerated zero-fill']],
    ['a ref in brackets', block('<ack ref="&lt;cid:m>" received="true"/>'), ['tolerated ref-form']],
    [
      "draft 07's words",
      `<EmergencyCallData.eCallControl xmlns="${NAMESPACE.replace(':control', ':eCall-control')}"><ack ref="m" received="yes"/></EmergencyCallData.eCallControl>`,
      ['tolerated draft-name'],
    ],
  ])('with %s acknowledges', (_, xml, expected) => {
    const data = control(xml);
    expect([ackIn(data, 'm')?.received, codes(data)]).toEqual([true, expected]);
  });

  test('may hold several requests, under either name of the datatype', () => {
    const xml = block(
      '<request action="send-data" datatype="EmergencyCallData.eCall.MSD"/><request action="honk"/>',
    );
    expect(control(xml).controls[0].requests).toEqual([
      { action: 'send-data', datatype: 'eCall.MSD' },
      { action: 'honk' },
    ]);
  });

  test.each([
    [
      'an entity',
      `<!DOCTYPE a [<!ENTITY e "m">]><EmergencyCallData.Control><ack ref="&e;"/></EmergencyCallData.Control>`,
      /document type/,
    ],
    ['deep nesting', block('<a>'.repeat(9) + '</a>'.repeat(9)), /too deeply/],
    ['too many bytes', block(' '.repeat(9000)), /longer than 8192/],
    ['an open tag', block('<ack ref="m">'), /not XML/],
    ['another root', '<html/>', /its root is "html"/],
    ['nothing', ' ', /not XML|empty/],
  ])('with %s is refused, and the cause named', (_, xml, cause) => {
    expect(control(xml)).toMatchObject({ controls: [], error: expect.stringMatching(cause) });
  });
});

test('a multipart that nests or repeats without end is refused', () => {
  let nested = 'x';
  for (let n = 6; n > 0; n--)
    nested = `--b${n}\r\nContent-Type: multipart/mixed;boundary=b${n + 1}\r\n\r\n${nested}\r\n--b${n}--`;
  for (const body of [nested, '--b1\r\n\r\nx\r\n'.repeat(17)])
    expect(read(HEAD, body).error).toMatch(/too many parts/);
});

test('any damaged body is read without a throw, and its findings are printable', () => {
  const sound = bodyWith(MSD).replace(
    '--b1--',
    `--b1\r\nContent-Type: application/EmergencyCallData.Control+xml\r\n\r\n${block('<ack ref="m" received="true"/>')}\r\n--b1--`,
  );
  const endings = new Set();
  fc.assert(
    fc.property(damaged(sound, ['\r\n', '--b1', '<', '"', '&', '\0', '\xff']), (body) => {
      const { findings, error } = read(HEAD, body);
      endings.add(error === undefined);
      for (const { message } of findings) expect(message).toMatch(/^[ -~…]+$/);
    }),
    fuzzRuns(400),
  );
  expect(endings.size).toBe(2);
});
