import { header } from '#sip-message';
import { DialRefused } from '../src/dialling/target';
import { closer, openBoard, rawPeer, scenes } from './support';

// No name is really looked up.
jest.mock('node:dns/promises', () => ({
  async lookup(host, options) {
    const names = { 'trunk.test': '127.0.0.2', 'alias.test': '127.0.0.2', 'psap.test': '127.0.0.1' };
    const address = jest.requireActual('node:net').isIP(host) ? host : names[host];
    if (!address) throw new Error('ENOTFOUND');
    return options.all ? [{ address }] : { address };
  },
}));

const keep = closer();
const { dialled } = scenes(keep);
const serviceUrn = 'urn:service:sos.ecall.manual';
const trunk = (host) => ({ trunk: { uri: `sip:us@${host}`, register: false } });

test.each([
  ['a number', trunk('127.0.0.2'), '+4940555010', /telephone number would go through a trunk/],
  ['any port of the trunk', trunk('127.0.0.2'), 'sip:psap@127.0.0.2:5999', /host of the trunk/],
  ["the address of the trunk's name", trunk('trunk.test'), 'sip:psap@127.0.0.2', /host of the trunk/],
  ['another name of the trunk', trunk('trunk.test'), 'sip:psap@alias.test', /host of the trunk/],
  ["the trunk's address in IPv6", trunk('[::ffff:7f00:2]'), 'sip:psap@127.0.0.2', /host of the trunk/],
  [
    'what may be a trunk that cannot be found',
    trunk('lost.test'),
    'sip:psap@127.0.0.1',
    /cannot be told from the trunk/,
  ],
  [
    "the trunk's port at another address of this machine",
    trunk('127.0.0.2'),
    'sip:psap@127.0.0.1',
    /port 5060 of this machine/,
  ],
  ['anything behind a proxy', { proxy: '127.0.0.2' }, 'sip:psap@127.0.0.1', /through the outbound proxy/],
  [
    "the trunk's proxy",
    { ...trunk('lost.test'), proxy: 'trunk.test' },
    'sip:psap@127.0.0.2',
    /host of the outbound proxy/,
  ],
  ['an emergency number', {}, 'sip:112@127.0.0.1', /never dialled/],
  ['a URN', {}, serviceUrn, /never dialled/],
])('a service URN does not go to %s', async (_, options, to, why) => {
  const { agent } = keep(await openBoard(options));
  const send = jest.spyOn(agent.stack, 'send').mockImplementation(() => undefined);
  await expect(agent.check({ to, serviceUrn })).rejects.toThrow(why);
  await expect(agent.dial({ to, serviceUrn, caller: 'ivs' })).rejects.toThrow(DialRefused);
  expect(send).not.toHaveBeenCalled();
});

test('nothing else passes for a service URN, and the list of what may be dialled still holds', async () => {
  const { agent } = keep(await openBoard({ ...trunk('lost.test'), proxy: 'trunk.test' }));
  const to = 'sip:psap@psap.test:5999';
  for (const bad of ['', 'tel:112', 'sip:112@127.0.0.1', `${serviceUrn} x`])
    await expect(agent.check({ to, serviceUrn: bad })).rejects.toThrow(/not a service URN/);
  await expect(agent.check({ to, serviceUrn, allowed: [] })).rejects.toThrow(/not on the list/);
  expect((await agent.check({ to, serviceUrn })).peer.host).toBe('127.0.0.1');
});

const urnCall = (options = {}) => dialled(options, undefined, undefined, { serviceUrn });
const addressing = (request) => [request.uri, header(request, 'to').split(';')[0], header(request, 'route')];

test('the INVITE, its CANCEL and the ACK name the URN, and the PSAP in Route', async () => {
  const { far, call } = await urnCall();
  const invite = await far.next('INVITE');
  far.reply(invite, 180);
  call.hangUp();
  far.reply(await far.next('CANCEL'), 200);
  far.reply(invite, 487);
  for (const method of ['INVITE', 'CANCEL', 'ACK'])
    expect(addressing(await far.next(method))).toEqual([serviceUrn, `<${serviceUrn}>`, `<${far.uri()};lr>`]);
});

test.each(['Contact', 'Record-Route', 'Subject'])(
  'no request of the call follows a %s, even to a peer',
  async (name) => {
    const elsewhere = keep(await rawPeer());
    const { far, call, answered } = await urnCall({ peers: ['127.0.0.1'] });
    far.reply(await far.next('INVITE'), 200, {
      body: far.sdp(),
      headers: [[name, `<${elsewhere.uri()};lr>`]],
    });
    await answered;
    call.hangUp();
    const bye = await far.next('BYE');
    far.reply(bye, 200);
    expect([bye.uri, (await far.next('ACK')).uri, await call.released, elsewhere.heard]).toEqual([
      expect.stringMatching(/^sip:far@/),
      bye.uri,
      true,
      [],
    ]);
  },
);
