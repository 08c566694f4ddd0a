import { parentPort, workerData } from 'node:worker_threads';
import { plan } from './plan';
import type { Schedule, ScheduleProgress, ScheduleRequest } from './types';

export interface PlanJob {
  request: ScheduleRequest;
  deadline: number;
}

export interface PlanMessage {
  stage: ScheduleProgress['stage'] | 'done';
  schedule: Schedule;
}

const { request, deadline } = workerData as PlanJob;
const post = (stage: PlanMessage['stage'], schedule: Schedule): void =>
  parentPort?.postMessage({ stage, schedule } satisfies PlanMessage);

// A rejection reaches the parent as the worker's error event.
void plan(request, deadline, post).then((schedule) => post('done', schedule));
