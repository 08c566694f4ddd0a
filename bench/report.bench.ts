// Builds and signs the reports of a 350-session event. The event reports must each take under 10 s.
import * as lib from '#report';
import { calls, event, issue, roundRobin, run } from '../libs/report/test/event';

const TARGET_SECONDS = 10;

async function timed<T>(work: () => Promise<T>): Promise<{ result: T; wall: number; cpu: number }> {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(used);
  return { result, wall: (performance.now() - start) / 1000, cpu: (user + system) / 1e6 };
}

async function main(): Promise<void> {
  const made = roundRobin(25, 14, (ivs, psap) => ({
    technologies: ['GSM', 'UMTS'],
    fail: (ivs + psap) % 4 === 0 ? ['TD_BAS_04', 'TD_BAS_07'] : [],
    calls: calls(200, { failed: (ivs * psap) % 7 }),
  }));
  // Each pair's KPI series have their own length, so that not every log is alike.
  made.forEach(({ sheets, devices }, n) => {
    for (const test of sheets[0].tests.filter(({ testId }) => testId.startsWith('TD_PER'))) {
      test.runs = [run(test.testId, devices, { rounds: 1 + (n % 100) })];
    }
  });
  const sessions = made as lib.SessionInput[];
  const runs = sessions.flatMap(({ sheets }) => sheets.flatMap(({ tests }) => tests)).length;
  console.log(`${sessions.length} sessions, ${runs} runs, ${sessions.flatMap((s) => s.calls).length} calls`);
  const key = await lib.createSigningKey('Benchmark');
  const builders = {
    event: () => lib.buildEventReport(event, sessions, issue),
    'event-named': () => lib.buildNamedEventReport(event, sessions, issue),
    device: () => lib.buildDeviceReport(event, sessions[0].devices[1], sessions, issue),
    session: () => lib.buildSessionReport(event, sessions[0], issue),
  };
  for (const [kind, build] of Object.entries(builders)) {
    const { result, wall, cpu } = await timed(() => lib.signReport(build(), key));
    const size = Math.round(result.pdf.length / 1024);
    console.log(`${kind.padEnd(12)} ${wall.toFixed(2)} s (${cpu.toFixed(2)} s of CPU), PDF of ${size} KiB`);
    if (wall > TARGET_SECONDS) process.exitCode = 1;
  }
}

void main();
