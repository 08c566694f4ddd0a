import { AnsweringPoint } from '#sip';
import { containing, gets, reply, request, scenario } from './sipp-scenario';
import { closer, forms, freePort, openBoard, sipp, sippListening, until, withSipp } from './support';

const keep = closer();
const invite = request('INVITE', 1, { inCall: false, types: '8' });

/** SIPp works the digest out for itself, and fails the call if ours differs. */
const authenticated = (method) => [
  gets(method, '<verifyauth assign_to="valid" username="account" password="correct horse"/>'),
  '<nop test="valid" next="admitted"/>',
  reply('403 Forbidden'),
  gets('NEVER'),
  '<label id="admitted"/>',
];
const challenge = (name) => ({
  headers: [`${name}: Digest realm="trunk.example", nonce="4711", qop="auth", algorithm=MD5`],
});

const sippTest = withSipp();

function testsOver(transport, mode) {
  async function calledBySipp(settings, name, ...steps) {
    const board = keep(await openBoard());
    const calls = [];
    new AnsweringPoint(board, { ifs: forms.psap, onCall: (call) => calls.push(call), ...settings });
    const file = scenario(name + mode, invite, gets(100), ...steps);
    expect(await sipp(await freePort(), '-t', mode, ...file, `127.0.0.1:${board.port}`)).toBe('passed');
    const { trace, line } = await until(() => calls[0]);
    return { trace, line, clear: trace.events.find(({ type }) => type === 'CLEAR') };
  }

  async function answeringSipp(name, ...steps) {
    const port = await freePort();
    const outcome = sipp(port, '-t', mode, ...scenario(name + mode, ...steps));
    await sippListening(port);
    return { outcome, uri: (user) => `sip:${user}@127.0.0.1:${port};transport=${transport}` };
  }

  sippTest(`SIPp over ${transport}: changes codec by re-INVITE, and is hung up on`, async () => {
    const { trace, line, clear } = await calledBySipp(
      { hangUpAfter: 3 },
      'reinvite',
      ...[gets(180), gets(200, containing('RTP/AVP 8')), request('ACK', 1)],
      ...[request('INVITE', 2, { types: '0' }), gets(200, containing('RTP/AVP 0')), request('ACK', 2)],
      ...[gets('BYE'), reply('200 OK', { tag: '' })],
    );
    expect([trace.caller, line.codec, clear.side, trace.events.at(-1).type]).toEqual([
      '+49301234567',
      'PCMU',
      'PSAP',
      'RELEASE',
    ]);
    expect(line.packets).toBeGreaterThan(0);
  });

  sippTest(`SIPp over ${transport}: finds us busy`, async () => {
    const { clear } = await calledBySipp(
      { answer: 'busy' },
      'busy',
      gets(486),
      request('ACK', 1, { branch: 'INVITE1' }),
    );
    expect(clear).toMatchObject({ side: 'PSAP', cause: 'busy' });
  });

  sippTest(`SIPp over ${transport}: cancels a call that we let ring`, async () => {
    const { trace, clear } = await calledBySipp(
      { answer: 'never' },
      'cancel',
      ...[
        gets(180),
        request('CANCEL', 1, { branch: 'INVITE1' }),
        gets(200),
        gets(487),
        request('ACK', 1, { branch: 'INVITE1' }),
      ],
    );
    expect([trace.answeredAt, clear.side]).toEqual([null, 'IVS']);
  });

  sippTest(`SIPp over ${transport}: lets our call ring until we cancel it`, async () => {
    const { outcome, uri } = await answeringSipp(
      'ringing',
      ...[gets('INVITE'), reply('180 Ringing'), gets('CANCEL'), reply('200 OK')],
      ...[reply('487 Request Terminated', { cseq: 'CSeq: 1 INVITE' }), gets('ACK')],
    );
    const call = await keep(await openBoard()).agent.dial({ to: uri('psap'), caller: 'ivs' });
    call.listener = { ringing: () => call.hangUp() };
    expect([await outcome, await call.released]).toEqual(['passed', true]);
  });

  sippTest(`SIPp over ${transport}: as a registrar, accepts our digest`, async () => {
    const { outcome, uri } = await answeringSipp(
      'register',
      ...[
        gets('REGISTER'),
        reply('401 Unauthorized', challenge('WWW-Authenticate')),
        ...authenticated('REGISTER'),
      ],
      ...[reply('200 OK'), gets('REGISTER', containing('Expires: 0')), reply('200 OK')],
    );
    const board = keep(await openBoard({ trunk: { uri: uri('account'), password: 'correct horse' } }));
    await board.agent.register();
    await board.close();
    expect(await outcome).toBe('passed');
  });

  sippTest(`SIPp over ${transport}: as a trunk, accepts our digest and puts a number through`, async () => {
    const { outcome, uri } = await answeringSipp(
      'trunk',
      gets('INVITE', containing('INVITE sip:.4940555010@.*P-Asserted-Identity: .sip:.49301234567@')),
      ...[reply('401 Unauthorized', challenge('WWW-Authenticate')), gets('ACK'), ...authenticated('INVITE')],
      ...[reply('200 OK', { types: '8' }), gets('ACK'), gets('BYE'), reply('200 OK', { tag: '' })],
    );
    const board = keep(
      await openBoard({ trunk: { uri: uri('account'), password: 'correct horse', register: false } }),
    );
    const call = await board.agent.dial({ to: '+49 40 555010', caller: '+49301234567' });
    call.listener = { answered: () => call.hangUp() };
    expect([await outcome, await call.released]).toEqual(['passed', true]);
  });
}

testsOver('udp', 'u1');
testsOver('tcp', 't1');
