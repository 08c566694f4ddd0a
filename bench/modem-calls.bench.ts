// Simultaneous G.711 calls on the wall clock, on one thread and without sockets. Both ends of every call run
// here, and each call repeats its whole transfer without a pause. A frame is late if it ends after its 20 ms.
import { setTimeout as sleep } from 'node:timers/promises';
import { openChannel, Random } from '#channel';
import { FRAME_SAMPLES, IvsModem, PsapModem } from '#modem';

const CALLS = Number(process.argv[2] ?? 200);
const SECONDS = Number(process.argv[3] ?? 30);
const FRAME_MS = 20;
/** Calls come in over this many frames, the length of one transfer. They are not counted. */
const RAMP_FRAMES = 350;

let msds = 0;

function openCall(seed: number): () => void {
  const msd = new Random(seed).bytes(140);
  const { uplink, downlink } = openChannel({ codec: 'g711', seed });
  const ivs = new IvsModem({ msd: () => msd });
  const psap: PsapModem = new PsapModem({
    onEvent: (event) => {
      if (event.type === 'IDLE') psap.requestMsd();
      if (event.type !== 'MSD') return;
      if (Buffer.compare(event.msd, msd) !== 0) throw new Error('A wrong MSD passed the CRC.');
      msds++;
      psap.sendHlAck(0);
    },
  });
  const [heard, sent] = [new Int16Array(FRAME_SAMPLES), new Int16Array(FRAME_SAMPLES)];
  psap.requestMsd();
  return () => {
    if (!ivs.process(heard, sent)) sent.fill(0);
    uplink.process(sent, heard);
    if (!psap.process(heard, sent)) sent.fill(0);
    downlink.process(sent, heard);
  };
}

async function main(): Promise<void> {
  const calls: (() => void)[] = [];
  const measured = (1000 * SECONDS) / FRAME_MS;
  const start = performance.now();
  let cpu = process.cpuUsage();
  let late = 0;
  for (let frame = 0; frame < RAMP_FRAMES + measured; frame++) {
    const due = start + frame * FRAME_MS;
    if (due > performance.now()) await sleep(due - performance.now());
    while (calls.length < CALLS * Math.min(1, frame / RAMP_FRAMES)) calls.push(openCall(calls.length));
    if (frame === RAMP_FRAMES) [cpu, late, msds] = [process.cpuUsage(), 0, 0];
    for (const step of calls) {
      step();
      if (performance.now() > due + FRAME_MS) late++;
    }
  }
  const { user, system } = process.cpuUsage(cpu);
  console.log(
    `${CALLS} calls for ${SECONDS} s, ${msds} MSDs: ${((100 * late) / (CALLS * measured)).toFixed(3)} % of frames late`,
  );
  console.log(`CPU time: ${((user + system) / 1000 / measured).toFixed(1)} ms of each ${FRAME_MS} ms`);
}

void main();
