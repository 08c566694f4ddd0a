// `npm run bench -- line [CALLS] [SECONDS] [in-band|ng]`: simultaneous calls into one simulated PSAP, on one thread, over
// loopback. The targets are 200 in-band calls over G.711, or 50 NG-eCalls over AMR, with under 0.1 % of frames late.
// A frame is late if it leaves after the next is due.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { currentCatalog, fullIfs } from '#catalog';
import { prepareAmr, Random } from '#channel';
import { encodeUplink, FRAME_SAMPLES, SAMPLE_RATE } from '#modem';
import { parseHex } from '#msd';
import { inviteContent } from '#ng-ecall';
import { AnsweringPoint, type LineCall, prepareForRealTime, Switchboard } from '#sip';
import { Voice } from '../libs/endpoints/src/speech/voice';
import { V3_HEX } from '../libs/msd/test/examples';

const TARGET_SHARE = 0.001;
const CALLS_A_SECOND = 20;
/** When an IVS would have heard START. */
const MSD_AT_SECONDS = 1.5;

const [calls = 200, seconds = 20] = process.argv.slice(2, 4).map(Number);
const isNg = process.argv[4] === 'ng';

/** An MSD and then speech, made beforehand so that the callers take little of the machine. */
function uplink(): Int16Array {
  const samples = new Int16Array(Math.ceil(seconds + calls / CALLS_A_SECOND + 10) * SAMPLE_RATE);
  const msd = encodeUplink(new Random(1).bytes(140), { versions: 2 });
  if (!isNg) samples.set(msd, MSD_AT_SECONDS * SAMPLE_RATE);
  const voice = new Voice(1);
  for (let n = isNg ? 0 : 6 * SAMPLE_RATE; n < samples.length; n += FRAME_SAMPLES)
    voice.mixInto(samples.subarray(n, n + FRAME_SAMPLES));
  return samples;
}

async function callers(to: string): Promise<void> {
  const board = await Switchboard.open({ maxCalls: calls });
  const audio = uplink();
  const ng = isNg && {
    offer: 'ims' as const,
    envelope: inviteContent([{ id: 'msd@ivs.invalid', msd: parseHex(V3_HEX) }]),
  };
  if (ng) prepareAmr();
  const lines: { send(frame: Int16Array): void; at: number }[] = [];
  const tick = (): void => {
    for (const line of lines) line.send(audio.subarray(line.at, (line.at += FRAME_SAMPLES)));
  };
  board.add({ claim: () => 0, take: () => undefined, close: () => undefined, tick });
  for (let n = 0; n < calls; n++) {
    const call = await board.agent.dial({ to, caller: `ivs-${n}`, ...ng });
    call.listener = { answered: () => lines.push({ send: (frame) => call.media.send(frame), at: 0 }) };
    await sleep(1000 / CALLS_A_SECOND);
  }
  await sleep(1000 * seconds);
  await board.close();
}

async function main(): Promise<void> {
  prepareForRealTime();
  const board = await Switchboard.open({ maxCalls: calls });
  const ended: LineCall[] = [];
  let [up, most] = [0, 0];
  const psap = new AnsweringPoint(board, {
    ifs: fullIfs(currentCatalog, 'PSAP'),
    onCall: (call) => ended.push(call),
    onEvent: ({ type }) => (most = Math.max(most, (up += type === 'ANSWER' ? 1 : type === 'CLEAR' ? -1 : 0))),
  });
  const before = process.cpuUsage();
  await once(
    fork(
      __filename,
      [calls, seconds, isNg ? 'ng' : 'in-band', `sip:psap@127.0.0.1:${board.agent.address.port}`].map(String),
    ),
    'exit',
  );
  await board.close();
  await psap.closed;
  const { user, system } = process.cpuUsage(before);

  const total = (field: 'frames' | 'lateFrames' | 'packets' | 'lost' | 'late'): number =>
    ended.reduce((sum, { line }) => sum + line[field], 0);
  const msds = ended.filter(({ trace }) => trace.events.some(({ type }) => type === 'MSD_SHOWN')).length;
  const share = total('lateFrames') / total('frames');
  const perFrame = (user + system) / total('frames');
  console.log(
    `${most} calls over ${[...new Set(ended.map(({ line }) => line.codec))].join()} at once for ${seconds} s, arriving ${CALLS_A_SECOND} a second; ${msds} MSDs received`,
  );
  console.log(
    `sent: ${total('frames')} frames, ${(100 * share).toFixed(3)} % late (target ${100 * TARGET_SHARE} %)`,
  );
  console.log(
    `received: ${total('packets')} packets, ${total('lost')} lost, ${total('late')} too late to play`,
  );
  console.log(
    `${perFrame.toFixed(0)} µs of CPU a frame: one core is full at ${Math.floor(20_000 / perFrame)} calls`,
  );
  if (most < calls || msds < calls || !(share < TARGET_SHARE)) process.exitCode = 1;
}

void (process.send ? callers(process.argv[5]) : main());
