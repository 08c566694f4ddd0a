// An hour of audio must take under a minute and under 300 MB. `npm run bench -- analyze [MINUTES]`; needs sox.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { analyzeRecording } from '#recording';

const LIMIT_MB = 300;
const PCAP_HEADER_BYTES = 24;

/** One simulated eCall over AMR, with speech, again and again: far more modem signal than a real hour has. */
async function write(folder: string, minutes: number): Promise<number> {
  const { currentCatalog, fullIfs } = await import('#catalog');
  const { simulateTest } = await import('#simulation');
  // @ts-expect-error The loader finds it without the extension that tsc asks of a dynamic import.
  const { packetsOf, pcap } = await import('../libs/recording/test/captures');
  const forms = { ivs: fullIfs(currentCatalog, 'IVS'), psap: fullIfs(currentCatalog, 'PSAP') };
  const [{ wav }] = simulateTest({ ...forms, testId: 'TD_PER_PSAP_02', calls: 1, audio: true }).calls;
  const samples = new Int16Array(Uint8Array.from(wav!.subarray(44)).buffer);
  const frames = samples.length / 320;
  const calls = Math.ceil((minutes * 3000) / frames);

  writeFileSync(join(folder, 'call.wav'), wav!);
  for (const rate of ['8000', '48000'])
    execFileSync('sox', ['-V1', 'call.wav', `${rate}.wav`, 'rate', rate, 'repeat', `${calls - 1}`], {
      cwd: folder,
    });
  const packets = [0, 1].flatMap((side) =>
    packetsOf(
      samples.filter((_, n) => n % 2 === side),
      { from: 1 + side, to: 2 - side },
    ),
  );
  for (let call = 0; call < calls; call++) {
    const before = call * frames;
    const later = packets.map((packet) => ({
      ...packet,
      time: packet.time + before / 50,
      sequence: packet.sequence + before,
      timestamp: packet.timestamp + before * 160,
    }));
    appendFileSync(join(folder, 'rtp.pcap'), pcap(later).subarray(call === 0 ? 0 : PCAP_HEADER_BYTES));
  }
  return calls;
}

function measure(path: string, calls: number): void {
  const started = performance.now();
  const { description, seconds, msds } = analyzeRecording({ path });
  const wall = (performance.now() - started) / 1000;
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const [megabytes, cpu] = [(maxRSS * 1024) / 1e6, (userCPUTime + systemCPUTime) / 1e6];
  console.log(
    `${description}, ${(seconds / 60).toFixed(0)} min, ${(statSync(path).size / 1e6).toFixed(0)} MB: ` +
      `${wall.toFixed(1)} s (${cpu.toFixed(1)} s CPU), peak ${megabytes.toFixed(0)} MB, ${msds.length} of ${calls} MSDs`,
  );
  if (megabytes >= LIMIT_MB || wall >= seconds / 60 || msds.length !== calls) process.exitCode = 1;
}

/** A process for each file, so that each peak is its own. */
async function compare(minutes: number): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'ecall-bench-'));
  try {
    const calls = await write(folder, minutes);
    for (const name of ['8000.wav', '48000.wav', 'rtp.pcap']) {
      const args = [...process.execArgv, __filename, `${calls}`, join(folder, name)];
      if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [count = '60', path] = process.argv.slice(2);
if (path) measure(path, Number(count));
else void compare(Number(count));
