// NG-eCall against programs that we did not write. SIPp's messages are spelt out here from RFC 8147, 6 and 9.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { V3_HEX } from '../../msd/test/examples';
import { playNg, sipIn } from './ng-scenes';
import {
  closer,
  concurrentWith,
  freePort,
  openBoard,
  rawPeer,
  sipp,
  sippListening,
  until,
  withSipp,
} from './support';

const keep = closer();
const folder = mkdtempSync(join(tmpdir(), 'ecall-ng-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const scenario = (name, ...steps) => [
  '-sf',
  file(`${name}.xml`, `<?xml version="1.0"?>\n<scenario name="${name}">\n${steps.join('\n')}\n</scenario>\n`),
];

const SDP = [
  'Content-Type: application/sdp',
  '',
  'v=0',
  'o=- 1 1 IN IP4 [local_ip]',
  's=-',
  'c=IN IP4 [media_ip]',
  't=0 0',
  'm=audio [media_port] RTP/AVP 8',
  '',
];

/** A part, and the Call-Info that names it. */
const part = (kind, id, content) => ({
  info: `Call-Info: <cid:${id}>;purpose=EmergencyCallData.${kind}`,
  lines: [
    `Content-Type: application/EmergencyCallData.${kind}${kind === 'Control' ? '+xml' : ''}`,
    `Content-ID: <${id}>`,
    'Content-Disposition: by-reference',
    '',
    content,
  ],
});
const msd = (id, hex) => part('eCall.MSD', id, `[file name="${file(`${id}.bin`, Buffer.from(hex, 'hex'))}"]`);
const control = (id, xml) =>
  part(
    'Control',
    id,
    `<EmergencyCallData.Control xmlns="urn:ietf:params:xml:ns:EmergencyCallData:control">${xml}</EmergencyCallData.Control>`,
  );

function send(head, block, withSdp = false) {
  const parts = block && [...(withSdp ? [SDP] : []), block.lines].flatMap((lines) => ['--next', ...lines]);
  const body = block
    ? [
        block.info,
        'Content-Type: multipart/mixed;boundary=next',
        'Content-Length: [len]',
        '',
        ...parts,
        '--next--',
      ]
    : ['Content-Length: 0', ''];
  return `<send><![CDATA[\n${[...head, 'Contact: <sip:sipp@[local_ip]:[local_port];transport=[transport]>', ...body].join('\n')}\n]]></send>`;
}

const VIA = 'Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]';
const PACKAGE = ['Info-Package: EmergencyCallData.eCall.MSD', 'Content-Disposition: Info-Package'];
const RECV_INFO = 'Recv-Info: EmergencyCallData.eCall.MSD';
const response = (status, tag = '') => [
  `SIP/2.0 ${status}`,
  '[last_Via:]',
  '[last_From:]',
  `[last_To:]${tag}`,
  '[last_Call-ID:]',
  '[last_CSeq:]',
];
const OK = send(response('200 OK'));

/** Fails SIPp's call unless each pattern is in the message. A group goes to the variable of that name. */
const gets = (what, patterns = {}, more = '') => {
  const checks = Object.entries(patterns).map(
    ([name, pattern]) =>
      `<ereg regexp="${pattern.replaceAll('"', '.')}" search_in="msg" check_it="true" assign_to="all,${name}"/><log message="[$all][$${name}]"/>`,
  );
  return `<recv ${typeof what === 'number' ? 'response' : 'request'}="${what}" ${more}>${checks.length > 0 ? `<action>${checks.join('')}</action>` : ''}</recv>`;
};

const sippTest = withSipp();
/** The example MSD, with message identifier 2. */
const SECOND_HEX = V3_HEX.replace(/^0324101A01/, '0324101A02');

for (const [transport, mode] of [
  ['udp', 'u1'],
  ['tcp', 't1'],
]) {
  sippTest(
    `SIPp over ${transport}, as the IVS: its MSD is acknowledged, and it sends a new one on request`,
    async () => {
      const board = keep(await openBoard());
      const { test, entries, calls } = playNg(board, 'PSAP', 'NG_UPD_01');
      const request = (method, cseq, uri = 'sip:psap@[remote_ip]:[remote_port]') => [
        `${method} ${uri} SIP/2.0`,
        VIA,
        'From: <sip:+999000777@[local_ip]>;tag=sipp',
        `To: <urn:service:sos.ecall.automatic>${method === 'INVITE' ? '' : '[peer_tag_param]'}`,
        'Call-ID: [call_id]',
        `CSeq: ${cseq} ${method}`,
        'Max-Forwards: 70',
      ];
      const steps = scenario(
        `ivs-${mode}`,
        send(
          [...request('INVITE', 1, 'urn:service:sos.ecall.automatic'), RECV_INFO],
          msd(`first-${mode}@sipp`, V3_HEX),
          true,
        ),
        ...[
          gets(100),
          gets(180),
          gets(200, { ack: `(ref="first-${mode}@sipp" received="true")`, info: `(${RECV_INFO})` }),
        ],
        send(request('ACK', 1)),
        ...[gets('INFO', { info: `(${PACKAGE[0]})`, ack: '(action="send-data" datatype="eCall.MSD")' }), OK],
        ...[send([...request('INFO', 2), ...PACKAGE], msd(`second-${mode}@sipp`, SECOND_HEX)), gets(200)],
        // An ack of the new MSD would be unexpected here, and fail the call.
        ...[gets('BYE'), OK],
      );
      const outcome = sipp(await freePort(), '-t', mode, ...steps, `127.0.0.1:${board.port}`);
      await Promise.race([outcome, until(() => entries.length >= 8, 55)]);
      test.close();
      expect([
        await outcome,
        entries
          .slice(0, 8)
          .map(({ result }) => result)
          .join(),
      ]).toEqual(['passed', 'done,pass,pass,done,pass,pass,pass,pass']);
      await test.closed;
      expect(sipIn(calls[0]).flatMap(({ data }) => data.msd?.hex ?? [])).toEqual([V3_HEX, SECOND_HEX]);
    },
    90_000,
  );

  sippTest(
    `SIPp over ${transport}, as the PSAP: acknowledges our MSD, and gets a new one on request`,
    async () => {
      const port = await freePort();
      const request = (method, cseq) => [
        `${method} [next_url] SIP/2.0`,
        VIA,
        'From: <urn:service:sos.ecall.automatic>;tag=sipp',
        'To: [$from]',
        'Call-ID: [call_id]',
        `CSeq: ${cseq} ${method}`,
        'Max-Forwards: 70',
      ];
      const named = 'Call-Info: .cid:([^;]*).;purpose=EmergencyCallData.eCall.MSD';
      const steps = scenario(
        `psap-${mode}`,
        gets(
          'INVITE',
          {
            urn: '^INVITE (urn:service:sos.ecall.automatic) ',
            id: named,
            from: 'From: ([^;]*;tag=[0-9a-f]*)',
            info: `(${RECV_INFO})`,
          },
          'rrs="true"',
        ),
        send(
          [...response('200 OK', ';tag=sipp'), RECV_INFO],
          control('ack@sipp', '<ack received="true" ref="[$id]"/>'),
          true,
        ),
        gets('ACK'),
        send(
          [...request('INFO', 1), ...PACKAGE],
          control('request@sipp', '<request action="send-data" datatype="eCall.MSD"/>'),
        ),
        ...[gets(200), gets('INFO', { id: named, info: `(${PACKAGE[0]})`, urn: `(${PACKAGE[1]})` }), OK],
        ...[gets('BYE'), OK],
      );
      const outcome = sipp(port, '-t', mode, ...steps);
      await Promise.race([outcome, sippListening(port)]);
      const to = `sip:psap@127.0.0.1:${port};transport=${transport}`;
      const { test, entries } = playNg(keep(await openBoard()), 'IVS', 'NG_UPD_01', {
        to,
        emergencyUrn: true,
      });
      await Promise.race([outcome, until(() => entries.length >= 8, 55)]);
      test.close();
      expect([
        await outcome,
        entries
          .slice(0, 8)
          .map(({ result }) => result)
          .join(),
      ]).toEqual(['passed', 'done,pass,pass,done,pass,pass,pass,pass']);
      expect(entries[6].evidence.seen).toContain('message identifier 2');
    },
    90_000,
  );
}

const PATH = `${process.env.PATH}:/usr/sbin`;

/** Takes an eCall's service URN to one PSAP, and stays in the call. It relays only to loopback, and looks no name up. */
const configuration = (port, psap) => `#!KAMAILIO
listen=udp:127.0.0.1:${port}
listen=tcp:127.0.0.1:${port}
auto_aliases=no
dns=no
rev_dns=no
children=1
tcp_children=1
${'tm sl rr pv xlog siputils'.replace(/(\w+) ?/g, 'loadmodule "$1.so"\n')}
request_route {
  xlog("L_ALERT", "seen $rm $ru\\n");
  loose_route();
  if (has_totag()) {
    if ($nh(d) == "127.0.0.1") t_relay();
  } else if ($ru =~ "^urn:service:sos.ecall") {
    record_route();
    $du = "sip:127.0.0.1:${psap}";
    t_relay();
  } else sl_send_reply("404", "Not Found");
}
`;

concurrentWith("Debian's kamailio", `PATH="${PATH}" command -v kamailio`)(
  'Kamailio takes a service URN to our PSAP, and passes the INFOs',
  async () => {
    const [desk, car, port, probe] = [
      keep(await openBoard()),
      keep(await openBoard()),
      await freePort(),
      keep(await rawPeer()),
    ];
    const child = spawn(
      'kamailio',
      ['-f', file('ng.cfg', configuration(port, desk.port)), '-DD', '-E', '-Y', folder, '-w', folder],
      { env: { PATH } },
    );
    keep({ close: () => child.kill() });
    let log = '';
    child.stdout.resume();
    child.stderr.on('data', (text) => (log += text));
    await until(() => {
      if (child.exitCode !== null) throw new Error(`Kamailio did not start:\n${log}`);
      probe.request('OPTIONS', port, { headers: [['Max-Forwards', '70']] });
      return probe.heard.length > 0;
    });

    const ends = [
      playNg(desk, 'PSAP', 'NG_UPD_02'),
      playNg(car, 'IVS', 'NG_UPD_02', { to: `sip:psap@127.0.0.1:${port}`, emergencyUrn: true }),
    ];
    await until(() => ends.every(({ outcome }) => outcome()), 60);
    expect(ends.map(({ outcome }) => outcome())).toEqual(['OK', 'OK']);
    expect(log).toContain('seen INVITE urn:service:sos.ecall.automatic');
    expect(log.match(/seen INFO/g).length).toBeGreaterThanOrEqual(2);
  },
  90_000,
);
