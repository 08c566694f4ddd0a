import { getPriority, setPriority } from 'node:os';

/** Lowers the calling thread alone, so that it gives way to testers' requests. Only Linux can. */
export function giveWay(priority: number): void {
  if (process.platform === 'linux') setPriority(Math.max(getPriority(), priority));
}
