import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SimulationRequest } from './request';
import { simulateTest, type SimulationResult } from './simulate';

/** Runs a test, and writes FOLDER/TEST/call-N.wav as each call ends, then call-N.json, any call-N.pcap, and run.json. */
export function simulateToFolder(request: SimulationRequest, folder: string): SimulationResult {
  const own = join(folder, request.testId);
  mkdirSync(own, { recursive: true });
  // The calls of an earlier, longer run would pass for evidence of this one.
  for (const name of readdirSync(own)) if (/^call-\d+\.(wav|pcap|json)$/.test(name)) rmSync(join(own, name));
  const write = (name: string, content: string | Uint8Array): void => writeFileSync(join(own, name), content);
  const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
  const result = simulateTest(
    { ...request, audio: true },
    { onCall: ({ trace, wav }) => wav && write(`call-${trace.id}.wav`, wav) },
  );
  const { calls, ...run } = result;
  for (const { iteration, trace } of calls) write(`call-${trace.id}.json`, json({ iteration, ...trace }));
  for (const { trace, pcap } of calls) if (pcap) write(`call-${trace.id}.pcap`, pcap);
  write('run.json', json(run));
  return result;
}
