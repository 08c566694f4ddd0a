import fc from 'fast-check';
import { InputError } from '#errors';
import { AnsweringPoint, isAllowed, normaliseAllowed, parseTarget } from '#sip';
import { callBackTarget } from '../src/line/bridge';
import { sameNumber } from '../src/dialling/target';
import { closer, forms, openBoard, rawPeer, sleep, until } from './support';

const keep = closer();

describe('what is never dialled', () => {
  const numbers =
    `112 911 999 000 110 118 119 08 15 17 18 061 100 101 102 103 108 111 113 120 122 133 144 190 995 10111 116000
    0112 9112 9911 00112 +112 +49112 0049112 01149112 90049112 +1911 1911 +44999 +61000 0110 9000 +49110 +3315
    +4930112 030112 +4933203112 1010321911 141999 1831112 141110 1120 1121234 9115550100 99900
    1-1-2 1.1.2 (112) 1/1/2 +49(0)112 *31#112 #31#112 112# *67911 112,1 0,112 0w112 1p12 110p 0w110 *31#110 １１２ %31%31%32 %2531%2531%2532`.split(
      /\s+/,
    );
  const forms = (number) => [
    number,
    `tel:${number}`,
    `sip:${number}@pbx.example`,
    `SIP:${number}@pbx.example;user=phone`,
  ];

  test.each([...numbers, '1 1 2', ' +49 112 '])('%s, in any form', (number) => {
    for (const text of forms(number)) expect(() => parseTarget(text)).toThrow(/emergency/);
  });

  test.each([
    'urn:service:sos',
    'URN:Service:SOS.ecall.automatic',
    'urn%3Aservice%3Asos',
    'sip:sos@pbx.example',
    'sip:sos.police@pbx.example',
    'sip:urn:service:sos@pbx.example',
    'sip:emergency@pbx.example',
    'sip:112',
    'sip:112:5060',
    'tel:112;phone-context=+49',
    'tel:+49301234567;ext=112',
    'sip:110;phone-context=de@pbx.example',
    'sip:112:secret@pbx.example',
    'sip:psap112@pbx.example',
    'sip:112@a.example@b.example',
  ])('%s', (text) => expect(() => parseTarget(text)).toThrow(/emergency/));

  test.each([
    'sip:psap@pbx.example?To=sip:112%40x.example',
    'sip:psap@pbx.example;maddr=other.example',
    'sip:psap@pbx.example\r\nTo: x',
    'sips:psap@pbx.example',
    'sip:psap@pbx.example:70000',
    '١١٢',
    '*21*4930123456#',
    '',
  ])('%j, which is not a plain address', (text) => expect(() => parseTarget(text)).toThrow(InputError));

  test('no mix of prefix and separators hides 112, 911 or 999', () => {
    const separator = fc.constantFrom('', '', ' ', '-', '.', '%20');
    const prefix = fc.stringMatching(/^(\+|00|9)?\d{0,6}$/);
    fc.assert(
      fc.property(prefix, fc.constantFrom('112', '911', '999'), separator, (before, number, gap) => {
        for (const text of forms([...before, ...number].join(gap)))
          expect(() => parseTarget(text)).toThrow(/emergency/);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test('any text is read or refused with a message', () => {
    fc.assert(
      fc.property(
        fc.constantFrom('', 'sip:', 'tel:', 'sip:a@'),
        fc.string({ unit: 'binary' }),
        (start, rest) => {
          try {
            expect(parseTarget(start + rest).user).toMatch(/^[\w+.~-]*$/);
          } catch (error) {
            expect(error).toBeInstanceOf(InputError);
          }
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });
});

test.each([
  ['+49 (0)30 1234-5678', '+493012345678'],
  ['tel:+49-911-1234567', '+499111234567'],
  ['+4917012345112', '+4917012345112'],
  ['+9990000001', '+9990000001'],
  ['sip:2000@127.0.0.1', '2000'],
  ['sip:ivs17@[::1]:5062;transport=tcp', 'ivs17'],
  ['sip:sosa@10.0.0.112:5112', 'sosa'],
  ['sip:127.0.0.1:5060', ''],
])('%s may be dialled', (text, user) => expect(parseTarget(text).user).toBe(user));

test('an allow-list admits what it names and nothing else', () => {
  const list = ['+49 30 1234567', '+4940555*', 'sip:psap@Lab.example', 'sip:*@127.0.0.1:5070'].map(
    normaliseAllowed,
  );
  const admitted = (text) => isAllowed(list, parseTarget(text));
  const yes = ['tel:+49-30-1234567', '+494055501', 'sip:psap@lab.example:5060', 'sip:any@127.0.0.1:5070'];
  const no = [
    '+493012345678',
    '+4940556010',
    'sip:+49301234567@x.example',
    'sip:other@lab.example',
    'sip:any@127.0.0.1:5071',
  ];
  expect([yes.filter(admitted), no.filter(admitted)]).toEqual([yes, []]);
  expect(isAllowed([], parseTarget(yes[0]))).toBe(false);
  for (const entry of ['*', '+49*', 'sip:psap@*', '112', 'sip:911@lab.example'])
    expect(() => normaliseAllowed(entry)).toThrow(InputError);
});

test('a number is known however a trunk spells it', () => {
  for (const other of ['49301234567', '0049301234567', '030 1234567'])
    expect(sameNumber('+49301234567', other)).toBe(true);
  for (const other of ['+49301234568', '1234567', '']) expect(sameNumber('+49301234567', other)).toBe(false);
});

test("a caller on the trunk is called back at a number, never at a host in the caller's name", () => {
  const targets = ['+49301234567', 'a@far.example', 'sip:far.example'].map((caller) =>
    callBackTarget({ caller, onTrunk: true }),
  );
  expect(targets).toEqual(['+49301234567', 'anonymous', 'anonymous']);
});

describe('against a listener of our own', () => {
  test('a refused target sends nothing, even if a wildcard covers it', async () => {
    const [board, far] = [keep(await openBoard()), keep(await rawPeer())];
    const dial = (user, allowed) => board.agent.dial({ to: far.uri(user), caller: 'ivs', allowed });
    await expect(dial('112', [far.uri('*')])).rejects.toThrow(/emergency/);
    await expect(dial('psap', [])).rejects.toThrow(/not on the list/);
    await dial('psap', [far.uri('*')]);
    far.reply(await far.next('INVITE'), 486);
    expect(new Set(far.heard.map(({ uri }) => uri))).toEqual(new Set([far.uri('psap')]));
  });

  test('a redirect is not followed', async () => {
    const [board, far] = [keep(await openBoard()), keep(await rawPeer())];
    const call = await board.agent.dial({ to: far.uri(), caller: 'ivs' });
    const ended = new Promise((resolve) => (call.listener = { ended: resolve }));
    far.reply(await far.next('INVITE'), 302, { headers: [['Contact', `<${far.uri('112')}>`]] });
    expect(await ended).toMatchObject({ cause: 'failure', trouble: expect.stringMatching(/redirected/) });
    await far.next('ACK');
    await sleep(100);
    expect(far.heard.filter(({ uri }) => uri !== far.uri())).toEqual([]);
  });

  test('a caller who claims an emergency number is not called back, and cannot transfer us to one', async () => {
    const [board, far] = [keep(await openBoard()), keep(await rawPeer())];
    new AnsweringPoint(board, { ifs: forms.psap, callBackAfter: 0 });
    far.request('INVITE', board.port, {
      body: far.sdp(),
      headers: [['P-Asserted-Identity', '<tel:+49-112>']],
    });
    const answer = await far.next(200);
    far.request('ACK', board.port, { answer });
    far.request('REFER', board.port, { answer, cseq: 2, headers: [['Refer-To', `<${far.uri('112')}>`]] });
    await far.next(405);
    far.request('BYE', board.port, { answer, cseq: 3 });
    await until(() => board.notices.some((text) => /emergency/.test(text)));
    expect(far.all('INVITE')).toEqual([]);
  });
});
