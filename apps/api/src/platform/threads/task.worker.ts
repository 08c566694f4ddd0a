import { createRequire } from 'node:module';
import { Piscina } from 'piscina';
import type { Problem } from '#contract';
import { InputError } from '#errors';
import { Refusal } from '../http/refusal';
import { giveWay } from './give-way';

giveWay(Piscina.workerData as number);

export interface Task {
  file: string;
  input: unknown;
}

export type TaskOutcome =
  | { value: unknown }
  | { refused: { message: string; problems: readonly string[] } }
  | { status: number; problem: Problem };

/** An error loses its class between threads, so a user's mistake travels as data. */
export default async function runTask({ file, input }: Task): Promise<TaskOutcome> {
  const { default: work } = createRequire(__filename)(file) as { default: (input: unknown) => unknown };
  try {
    return { value: await work(input) };
  } catch (error) {
    if (error instanceof InputError) return { refused: { message: error.message, problems: error.problems } };
    if (error instanceof Refusal) return { status: error.status, problem: error.problem };
    throw error;
  }
}
