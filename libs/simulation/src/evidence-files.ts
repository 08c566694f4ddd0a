import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SimulationRequest } from './request';
import { simulateTest, type SimulationResult } from './simulate';

/** Runs a test, and writes FOLDER/TEST/call-N.wav as each call ends, then call-N.json and run.json. */
export function simulateToFolder(request: SimulationRequest, folder: string): SimulationResult {
  const write = (name: string, content: string | Uint8Array): void => {
    mkdirSync(join(folder, request.testId), { recursive: true });
    writeFileSync(join(folder, request.testId, name), content);
  };
  const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
  const result = simulateTest(
    { ...request, audio: true },
    { onCall: ({ trace, wav }) => wav && write(`call-${trace.id}.wav`, wav) },
  );
  const { calls, ...run } = result;
  for (const { iteration, trace } of calls) write(`call-${trace.id}.json`, json({ iteration, ...trace }));
  write('run.json', json(run));
  return result;
}
