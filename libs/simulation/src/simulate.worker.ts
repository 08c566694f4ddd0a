import { InputError } from '#errors';
import { simulateToFolder } from './evidence-files';
import type { SimulationRequest } from './request';
import { NeedsPerson, simulateTest, type SimulationResult } from './simulate';

export interface Job {
  request: SimulationRequest;
  folder?: string;
}

/** An error would lose its class on the way back. */
export type Outcome = SimulationResult | { refusal: string; needsPerson: boolean };

export default function work({ request, folder }: Job): Outcome {
  try {
    return folder === undefined ? simulateTest(request) : simulateToFolder(request, folder);
  } catch (error) {
    if (error instanceof InputError)
      return { refusal: error.message, needsPerson: error instanceof NeedsPerson };
    throw error;
  }
}
