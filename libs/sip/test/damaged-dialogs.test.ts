import fc from 'fast-check';
import { header, Malformed, responseTo, serialise, takeMessage } from '#sip-message';
import { damaged, fuzzRuns } from '../../errors/test/fuzzing';
import { UserAgent } from '../src/agent/user-agent';
import { SIP_PIECES } from './support';

const PEER = { host: '127.0.0.1', port: 5070, transport: 'udp' };
const SDP =
  'v=0\r\nc=IN IP4 127.0.0.1\r\nm=audio 4000 RTP/AVP 96 0\r\na=rtpmap:96 PCMA/8000\r\na=sendrecv\r\n';
const ROUTE = ['Record-Route', '<sip:a.example;lr>, <sip:b.example;lr>'];
const CONTACT = ['Contact', '"Far" <sip:far@127.0.0.1:5070>;expires=60'];
const CHALLENGE = 'Digest realm="x", nonce="1", qop="auth", algorithm=SHA-256, opaque="o"';

/** An agent whose messages go into a list, and which plays no audio: no damaged address is ever sent to. */
function agentOnPaper() {
  const [sent, notices] = [[], []];
  const transport = {
    address: { host: '127.0.0.1', port: 5060 },
    isConnected: () => true,
    reaches: async () => true,
    send: (message) => sent.push(message),
    close: async () => undefined,
  };
  const account = { user: 'us', server: PEER, credentials: { user: 'us', password: 'secret' } };
  const options = { trunk: { register: false }, onNotice: (text) => notices.push(text) };
  const agent = new UserAgent(transport, options, account, () => true);
  agent.onCall = (call) => {
    call.ring();
    call.answer();
  };
  async function hear(text) {
    try {
      const { message } = takeMessage(text, false);
      if (message) transport.receiver.message({ message, peer: PEER, text });
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
    }
    do await new Promise(setImmediate);
    while (agent.opening > 0);
  }
  return { agent, sent, notices, hear };
}

const request = (method, cseq, to, body = '') =>
  serialise({
    method,
    uri: 'sip:psap@127.0.0.1',
    body,
    headers: [
      ['Via', `SIP/2.0/UDP 127.0.0.1:5070;branch=z9hG4bK${cseq};rport`],
      ['From', '<sip:+49301234567@far.example>;tag=far'],
      ['To', `<sip:psap@127.0.0.1>${to}`],
      ['Call-ID', 'one'],
      ['CSeq', `${cseq} ${method}`],
      ['P-Asserted-Identity', '<tel:+49-30-1234567>'],
      ['Reason', 'Q.850;cause=16'],
      ['Require', '100rel, timer'],
      ['Session-Expires', '1800;refresher=uas'],
      ['RAck', '1 1 INVITE'],
      ROUTE,
      CONTACT,
    ],
  }).toString('latin1');

/** With `$name` for what only the running agent knows, and no length, so that a damaged body is still read. */
const open = (text) => text.replace(/Content-Length: \d+\r\n/, '');
const ECHOED = ['Via', 'From', 'Call-ID', 'CSeq'].map((name) => [name, `$${name.toLowerCase()}$`]);
const response = (status, headers = [], body = '') =>
  serialise(
    responseTo({ headers: [...ECHOED, ['To', '<sip:far@127.0.0.1>']] }, status, {
      tag: 'far',
      headers,
      body,
    }),
  ).toString('latin1');

const IN_CALL = ';tag=$tag$';
const DIALOGS = {
  'call to us': [
    request('INVITE', 1, '', SDP),
    request('ACK', 1, IN_CALL),
    request('INVITE', 2, IN_CALL),
    request('ACK', 2, IN_CALL, SDP),
    request('UPDATE', 3, IN_CALL, SDP),
    request('PRACK', 4, IN_CALL),
    request('CANCEL', 1, ''),
    request('BYE', 5, IN_CALL),
  ],
  'call from us': [
    response(407, [['Proxy-Authenticate', CHALLENGE]]),
    response(183, [ROUTE, CONTACT, ['Require', '100rel'], ['RSeq', '7']], SDP),
    response(200, [ROUTE, CONTACT, ['Session-Expires', '90;refresher=uac']], SDP),
    response(200, [ROUTE, CONTACT], SDP),
  ],
};

/** Gives what the agent sent, as statuses and methods. */
async function play(name, messages) {
  const { agent, sent, notices, hear } = agentOnPaper();
  if (name === 'call from us') await agent.dial({ to: '+4940555010', caller: '+49301234567' });
  const known = (_, field) =>
    field === 'tag'
      ? ([...agent.calls.keys()][0] ?? '')
      : header(sent.findLast(({ method }) => method === 'INVITE') ?? { headers: [] }, field);
  try {
    for (const text of messages) await hear(text.replace(/\$(tag|via|from|call-id|cseq)\$/g, known));
  } finally {
    for (const call of agent.calls.values()) call.hangUp();
    agent.stack.timers.close();
  }
  expect(notices.filter((text) => text.startsWith('Internal'))).toEqual([]);
  // Whatever it echoes, each message of ours is one message.
  for (const message of sent) {
    const text = serialise(message).toString('latin1');
    expect(takeMessage(text, true).rest).toBe('');
    expect(text).not.toMatch(/\r(?!\n)|(?<!\r)\n/);
  }
  return sent.map(({ status, method }) => status ?? method).join(' ');
}

test.each([
  ['call to us', '100 180 200 200 200 481 200 200'],
  ['call from us', 'INVITE ACK INVITE PRACK ACK ACK BYE'],
])('a damaged message anywhere in a %s is no internal error', async (name, whenSound) => {
  const sound = DIALOGS[name].map(open);
  expect(await play(name, sound)).toBe(whenSound);
  const dialogs = fc.oneof(
    ...sound.map((text, at) => damaged(text, SIP_PIECES).map((changed) => sound.with(at, changed))),
  );
  await fc.assert(
    fc.asyncProperty(dialogs, async (messages) => void (await play(name, messages))),
    fuzzRuns(100),
  );
});
