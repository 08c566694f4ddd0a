// SIP written out as text, so that these tests do not lean on the writer in #ng-ecall.
import { toHex } from '#msd';
import { GOOD_MSD } from './calls';
import { ipv4, pack, pcap } from './captures';

export const [IVS, PSAP, PROXY] = [1, 2, 3];
export const MSD_TEXT = Buffer.from(GOOD_MSD).toString('latin1');
export const FILLED_MSD = toHex(GOOD_MSD).padEnd(280, '0');
const PACKAGE = 'EmergencyCallData.eCall.MSD';

const lines = (...list) =>
  list
    .flat()
    .filter((line) => line !== undefined)
    .join('\r\n');

/** A host receives on the port at which `packetsOf` aims. A format is [payload type, rtpmap, fmtp]. */
export const sdp = (
  host,
  formats = [[8, 'PCMA/8000']],
  { port = 4000 + host, protocol = 'RTP/AVP' } = {},
) => ({
  type: 'application/sdp',
  body: lines(
    ['v=0', `o=- 1 1 IN IP4 192.0.2.${host}`, 's=-', `c=IN IP4 192.0.2.${host}`, 't=0 0'],
    `m=audio ${port} ${protocol} ${formats.map(([type]) => type).join(' ')}`,
    formats.flatMap(([type, map, fmtp]) => [`a=rtpmap:${type} ${map}`, fmtp && `a=fmtp:${type} ${fmtp}`]),
    '',
  ),
});

export const msd = (body = MSD_TEXT, id = 'msd1@ivs') => ({
  type: `application/${PACKAGE}`,
  purpose: PACKAGE,
  id,
  cid: id,
  body,
});

export const control = (xml, id = 'control@psap') => ({
  ...{ type: 'application/EmergencyCallData.Control+xml', purpose: 'EmergencyCallData.Control', id, cid: id },
  body: `<EmergencyCallData.Control xmlns="urn:ietf:params:xml:ns:EmergencyCallData:control">${xml}</EmergencyCallData.Control>`,
});
export const ack = (ref = 'msd1@ivs', received = true) =>
  control(`<ack ref="${ref}" received="${received}"/>`);
export const REQUEST = control('<request action="send-data" datatype="eCall.MSD"/>', 'request@psap');

function contentOf(parts) {
  if (!parts.some(({ purpose }) => purpose))
    return [parts.map(({ type }) => `Content-Type: ${type}`), parts[0]?.body ?? ''];
  const enclosed = parts.map(({ type, id, purpose, body }) =>
    lines(
      '--b',
      `Content-Type: ${type}`,
      id && `Content-ID: <${id}>`,
      purpose && 'Content-Disposition: by-reference',
      '',
      body,
    ),
  );
  const references = parts
    .filter(({ cid }) => cid)
    .map(({ cid, purpose }) => `Call-Info: <cid:${cid}>;purpose=${purpose}`);
  return [[...references, 'Content-Type: multipart/mixed;boundary=b'], lines(enclosed, '--b--', '')];
}

const NG_HEADERS = [
  `Recv-Info: ${PACKAGE}`,
  'Accept: application/sdp, application/EmergencyCallData.Control+xml',
];
const INFO_HEADERS = [`Info-Package: ${PACKAGE}`, 'Content-Disposition: Info-Package'];
const REASONS = {
  100: 'Trying',
  180: 'Ringing',
  200: 'OK',
  407: 'Proxy Authentication Required',
  486: 'Busy Here',
};

/** Writes one call's messages as UDP packets for `pcap`. */
export class Call {
  packets = [];
  cseqs = {};

  constructor({ id = 'call-1', caller = IVS, callee = PSAP, ng = true, uri = undefined } = {}) {
    uri ??= ng && caller === IVS ? 'urn:service:sos.ecall.automatic' : 'sip:+4930123@example.org';
    Object.assign(this, { id, caller, callee, ng, uri });
  }

  write(time, from, first, request, parts, extra = []) {
    const { by, method, cseq } = request;
    const tagged = from !== by || method !== 'INVITE' || request.again;
    const ends = [
      '<sip:+491701@example.org>;tag=a',
      `<${this.uri}>${tagged && request.method !== 'CANCEL' ? ';tag=b' : ''}`,
    ];
    if (by !== this.caller) ends.reverse();
    const [headers, body] = contentOf(parts);
    const text = lines(
      first,
      `Via: SIP/2.0/UDP 192.0.2.${by};branch=z9hG4bK${this.id}-${by}-${method}-${cseq}`,
      [`From: ${ends[0]}`, `To: ${ends[1]}`, `Call-ID: ${this.id}`, `CSeq: ${cseq} ${method}`],
      this.ng && method === 'INVITE' ? NG_HEADERS : [],
      [...extra, ...headers, `Content-Length: ${body.length}`, '', body],
    );
    const to = from === this.caller ? this.callee : this.caller;
    this.packets.push({ time, from, to, fromPort: 5060, toPort: 5060, bytes: Buffer.from(text, 'latin1') });
    return this;
  }

  request(time, by, method, parts = [], { extra = [], again = false } = {}) {
    const cseq = ['ACK', 'CANCEL'].includes(method)
      ? this.cseqs[by]
      : (this.cseqs[by] = (this.cseqs[by] ?? 0) + 1);
    this.open = { by, method, cseq, again };
    return this.write(time, by, `${method} ${this.uri} SIP/2.0`, this.open, parts, extra);
  }

  /** To the last request. */
  respond(time, status, parts = []) {
    const from = this.open.by === this.caller ? this.callee : this.caller;
    return this.write(time, from, `SIP/2.0 ${status} ${REASONS[status] ?? 'Refused'}`, this.open, parts);
  }

  invite(time = 0, parts = [sdp(IVS), msd()], options = undefined) {
    return this.request(time, this.caller, 'INVITE', parts, options);
  }

  answer(time = 0.2, parts = [sdp(PSAP), ack()]) {
    return this.respond(time, 200, parts).request(time + 0.01, this.caller, 'ACK');
  }

  info(time, by, part, status = 200) {
    return this.request(time, by, 'INFO', [part], { extra: INFO_HEADERS }).respond(time + 0.01, status);
  }

  bye(time = 10, by = PSAP) {
    return this.request(time, by, 'BYE').respond(time + 0.01, 200);
  }
}

/** An acknowledged MSD, and an update on request. */
export const soundCall = (options = undefined, start = 0) =>
  new Call(options)
    .invite(start)
    .respond(start + 0.1, 180)
    .answer(start + 0.2)
    .info(start + 2, PSAP, REQUEST)
    .info(start + 2.5, IVS, msd(MSD_TEXT, 'msd2@ivs'))
    .bye(start + 10);

export const edited = (packet, edit) => ({
  ...packet,
  bytes: Buffer.from(edit(packet.bytes.toString('latin1')), 'latin1'),
});

/** Both hops of each message. `change` is what the proxy does to the text, which must keep its length or say the new one. */
export const throughProxy = (packets, change = (text) => text) =>
  packets.flatMap((packet) => {
    const withVia = (text) =>
      text.replace(
        /Via: .*branch=(\S+)/,
        (via, branch) => `Via: SIP/2.0/UDP 192.0.2.3;branch=${branch}p\r\n${via}`,
      );
    const isResponse = packet.bytes.toString().startsWith('SIP/');
    const first = isResponse ? edited(packet, withVia) : packet;
    const second = edited(packet, (text) => withLength(change(isResponse ? text : withVia(text))));
    return [
      { ...first, to: PROXY },
      { ...second, from: PROXY, time: packet.time + 0.002 },
    ];
  });

const withLength = (text) =>
  text.replace(/Content-Length: \d+/, `Content-Length: ${text.length - text.indexOf('\r\n\r\n') - 4}`);

/** Each direction's messages as one TCP stream, in segments of `size` bytes. The sequence numbers wrap. */
export function overTcp(packets, size = 1400) {
  const sent = {};
  return packets.flatMap(({ time, from, to, bytes }) =>
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) => {
      const data = bytes.subarray(n * size, (n + 1) * size);
      sent[from] = (sent[from] ?? 2 ** 32 - 500) + data.length;
      return { time, from, to, data, sequence: sent[from] - data.length };
    }),
  );
}

export const tcp = ({ from, to, sequence, data, flags = 0x18 }) =>
  pack(
    [2, 7000 + from],
    [2, 7000 + to],
    [4, sequence],
    [4, 0],
    [1, 0x50],
    [1, flags],
    [2, 65_535],
    [4, 0],
    data,
  );

const ipOf = (packet) => packet.ip ?? (packet.data ? ipv4(packet, 6, tcp(packet)) : ipv4(packet));

/** Of UDP packets, TCP segments, and packets that bring their own `ip`. */
export const captureOf = (packets) => pcap(packets, [101, ipOf]);

/** The fragments of a packet, over IPv4 or IPv6. */
export function fragmentsOf(packet, id, version = 4, size = 400) {
  const whole = ipOf(packet);
  const [protocol, payload] = [whole[9], whole.subarray(20)];
  const address = (host) => pack([4, 0x20010db8], Buffer.alloc(11), [1, host]);
  return Array.from({ length: Math.ceil(payload.length / size) }, (_, n) => {
    const data = payload.subarray(n * size, (n + 1) * size);
    const more = (n + 1) * size < payload.length ? 1 : 0;
    const ip =
      version === 4
        ? pack(
            [2, 0x4500],
            [2, 20 + data.length],
            [2, id],
            [2, (more << 13) + (n * size) / 8],
            whole.subarray(8, 20),
            data,
          )
        : pack(
            [4, 0x60000000],
            [2, 8 + data.length],
            [1, 44],
            [1, 64],
            address(packet.from),
            address(packet.to),
            [1, protocol],
            [1, 0],
            [2, n * size + more],
            [4, id],
            data,
          );
    return { time: packet.time, ip };
  });
}

/** An NG-eCall whose ack names another part, with a second of AMR-WB: frames of the lowest mode, all zeros. */
export function widebandCapture() {
  const formats = [[97, 'AMR-WB/16000', 'octet-align=1']];
  const call = new Call()
    .invite(0, [sdp(IVS, formats), msd()])
    .answer(0.2, [sdp(PSAP, formats), ack('other@ivs')]);
  const audio = Array.from({ length: 50 }, (_, n) => ({
    ...{ from: IVS, to: PSAP, port: 4000, ssrc: 1, payloadType: 97, sequence: n, timestamp: 320 * n },
    ...{ time: 0.3 + n / 50, payload: pack([2, 0xf004], Buffer.alloc(17)) },
  }));
  return captureOf([...call.info(2, PSAP, REQUEST).bye().packets, ...audio]);
}
