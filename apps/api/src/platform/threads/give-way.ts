import { execFile } from 'node:child_process';
import { readlinkSync } from 'node:fs';
import { constants, getPriority, setPriority } from 'node:os';
import { basename } from 'node:path';

/** Lowers the calling thread alone, so that it gives way to testers' requests. Only Linux can. */
export function giveWay(priority: number): void {
  if (process.platform !== 'linux') return;
  setPriority(Math.max(getPriority(), priority));
  if (priority < constants.priority.PRIORITY_LOW) return;
  // However nice a thread is, a request that wakes waits for its time slice to end, but not for an idle one's.
  // Node cannot set that policy. Without util-linux's chrt or /proc the thread is merely nice.
  try {
    execFile('chrt', ['--idle', '--pid', '0', basename(readlinkSync('/proc/thread-self'))], () => undefined);
  } catch {
    // As above.
  }
}
