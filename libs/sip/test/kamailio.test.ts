import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AnsweringPoint, Vehicle } from '#sip';
import { header } from '#sip-message';
import { closer, concurrentWith, forms, freePort, openBoard, rawPeer, until } from './support';

const keep = closer();
const folder = mkdtempSync(join(tmpdir(), 'ecall-kamailio-'));
afterAll(() => rmSync(folder, { recursive: true }));

const PATH = `${process.env.PATH}:/usr/sbin`;
const kamailioTest = concurrentWith("Debian's kamailio", `PATH="${PATH}" command -v kamailio`);

const [IVS, PSAP] = ['+49301234567', '+4940555010'];

/** A registrar and proxy for the domain trunk.invalid. It relays only to loopback, and looks no name up. */
const configuration = (port) => `#!KAMAILIO
listen=udp:127.0.0.1:${port}
listen=tcp:127.0.0.1:${port}
alias="trunk.invalid"
auto_aliases=no
dns=no
rev_dns=no
children=1
tcp_children=1
${'tm tmx sl rr pv xlog textops siputils sanity usrloc registrar auth'.replace(/(\w+) ?/g, 'loadmodule "$1.so"\n')}
request_route {
  if (!sanity_check()) exit;
  xlog("L_ALERT", "seen $rm from $fU over $pr\\n");
  if (has_totag()) {
    if (loose_route()) route(RELAY);
    if (is_method("ACK") && t_check_trans()) t_relay();
    exit;
  }
  if (t_precheck_trans()) exit;
  t_check_trans();
  if (!pv_auth_check("trunk.invalid", "correct horse", "0", "1")) {
    auth_challenge("trunk.invalid", "1");
    exit;
  }
  consume_credentials();
  if (is_method("REGISTER")) {
    save("location");
    exit;
  }
  if (!lookup("location")) {
    sl_send_reply("404", "Not Found");
    exit;
  }
  remove_hf("Route");
  record_route();
  append_hf("Require: 100rel\\r\\nSession-Expires: 90\\r\\n");
  t_on_reply("TIMER");
  route(RELAY);
}
route[RELAY] {
  if ($nh(d) == "127.0.0.1") t_relay();
  exit;
}
onreply_route[TIMER] {
  if (is_present_hf("Session-Expires")) xlog("L_ALERT", "granted $hdr(Session-Expires)\\n");
}
`;

async function startKamailio() {
  const port = await freePort();
  const file = join(folder, `${port}.cfg`);
  writeFileSync(file, configuration(port));
  const child = spawn('kamailio', ['-f', file, '-DD', '-E', '-Y', folder, '-w', folder], { env: { PATH } });
  keep({ close: () => child.kill() });
  let log = '';
  child.stdout.resume();
  child.stderr.on('data', (text) => (log += text));
  const account = async (user, { transport = 'udp', password = 'correct horse' } = {}) => {
    const proxy = `sip:127.0.0.1:${port};transport=${transport}`;
    const trunk = { uri: `sip:${user}@trunk.invalid`, password };
    const board = keep(await openBoard({ trunk, proxy, peers: ['127.0.0.1'], jitterMs: 300 }));
    await board.agent.register();
    return board;
  };
  const probe = keep(await rawPeer());
  await until(() => {
    if (child.exitCode !== null) throw new Error(`Kamailio did not start:\n${log}`);
    probe.request('OPTIONS', port, { headers: [['Max-Forwards', '70']] });
    return probe.heard.some((response) => header(response, 'server'));
  });
  return { account, log: () => log };
}

for (const transport of ['udp', 'tcp'])
  kamailioTest(`an eCall over ${transport} and its call-back pass through Kamailio`, async () => {
    const { account, log } = await startKamailio();
    const [desk, car] = [await account(PSAP), await account(IVS, { transport })];
    const [atPsap, atIvs] = [[], []];
    const psap = { ifs: forms.psap, number: PSAP, callBackAfter: 0.3, allowed: [IVS] };
    new AnsweringPoint(desk, { ...psap, onCall: (call) => atPsap.push(call) });
    const ivs = { ifs: forms.ivs, number: IVS, to: PSAP, talk: 0.2, stay: 20 };
    const vehicle = new Vehicle(car, { ...ivs, onCall: (call) => atIvs.push(call) });
    await vehicle.closed;
    await until(() => atPsap.length === 2);

    expect([vehicle.acknowledged, desk.notices, car.notices]).toEqual([true, [], []]);
    const ends = ({ trace }) => trace.events.filter(({ type }) => /^(ANSWER|CLEAR|RELEASE)$/.test(type));
    const cleared = [
      { type: 'ANSWER' },
      { type: 'CLEAR', side: 'IVS', cause: 'normal' },
      { type: 'RELEASE' },
    ];
    expect(atIvs.map(ends)).toMatchObject([cleared, cleared]);
    expect(atPsap[0].trace.caller).toBe(IVS);
    for (const line of [
      ...['PRACK', 'ACK', 'BYE'].map((method) => `seen ${method} from ${IVS} over ${transport}`),
      `seen ACK from ${PSAP}`,
      'granted 90;refresher=uac',
    ])
      expect(log()).toContain(line);
  });

kamailioTest(
  "Kamailio's refusals are named: a wrong password, and a number that is not registered",
  async () => {
    const { account } = await startKamailio();
    await expect(account(PSAP, { password: 'wrong' })).rejects.toThrow(/did not register us: 401/);
    const call = await (await account(IVS)).agent.dial({ to: PSAP, caller: IVS });
    expect(await new Promise((ended) => (call.listener = { ended }))).toEqual({
      cause: 'unreachable',
      trouble: 'the call was not put through (404 Not Found)',
      response: expect.objectContaining({ status: 404 }),
    });
  },
);
