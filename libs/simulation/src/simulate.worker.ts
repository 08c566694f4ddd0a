import { simulateToFolder } from './evidence-files';
import type { SimulationRequest } from './request';
import { simulateTest, type SimulationResult } from './simulate';

export interface Job {
  request: SimulationRequest;
  folder?: string;
}

export default function work({ request, folder }: Job): SimulationResult {
  return folder === undefined ? simulateTest(request) : simulateToFolder(request, folder);
}
