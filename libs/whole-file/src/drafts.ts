import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const DRAFT = /^\.ecall-(\d+)-[0-9a-f]{12}\.partial$/;

/** The files that this process is writing. */
const drafts = new Set<string>();

function removeAll(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

function onSignal(signal: NodeJS.Signals): void {
  // Another listener means that the program stops in its own time, and may want to finish the file.
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  watch('off');
  process.kill(process.pid, signal);
}

function watch(how: 'prependListener' | 'off'): void {
  process[how]('exit', removeAll);
  for (const signal of SIGNALS) process[how](signal, onSignal);
}

/** Lends a name beside `target`. The file of that name outlives neither `work` nor the process. */
export async function withDraft<Result>(
  target: string,
  work: (draft: string) => Promise<Result>,
): Promise<Result> {
  const draft = join(dirname(target), `.ecall-${process.pid}-${randomBytes(6).toString('hex')}.partial`);
  if (drafts.size === 0) watch('prependListener');
  drafts.add(draft);
  try {
    return await work(draft);
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
    drafts.delete(draft);
    if (drafts.size === 0) watch('off');
  }
}

function isAbandoned(name: string): boolean {
  const pid = Number(DRAFT.exec(name)?.[1]);
  if (!pid) return false;
  // In a container, each run may get the same process id.
  if (pid === process.pid) return ![...drafts].some((draft) => basename(draft) === name);
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Removes what SIGKILL or a power cut left in a folder. */
export async function removeAbandoned(folder: string): Promise<void> {
  const names = await readdir(folder).catch(() => []);
  for (const name of names.filter(isAbandoned)) await rm(join(folder, name)).catch(() => undefined);
}
