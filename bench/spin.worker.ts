import { readFileSync } from 'node:fs';

const cpuSeconds = (): number => parseInt(readFileSync('/proc/thread-self/schedstat', 'utf8')) / 1e9;

/** Keeps its thread busy until a time, and gives the CPU seconds that it got. */
export default function spin(until: number): number {
  const before = cpuSeconds();
  while (Date.now() < until);
  return cpuSeconds() - before;
}
