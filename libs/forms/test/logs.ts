import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CallLog } from '#forms';

export const sample = (name) => readFileSync(join(__dirname, '../../../samples', name), 'utf8');

export const cellsOf = (csv) =>
  csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));

export async function callsOf(content, options = {}) {
  const calls = [];
  for await (const batch of (await CallLog.open(Buffer.from(content), options)).calls()) calls.push(...batch);
  return calls;
}

export const fingerprintsOf = async (content) =>
  (await callsOf(content)).map(({ fingerprint }) => fingerprint);

export const fixture = (name) => readFileSync(join(__dirname, 'fixtures', name));
