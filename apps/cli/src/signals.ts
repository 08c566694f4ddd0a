import { constants } from 'node:os';
import { EXIT_INTERNAL, progress } from './output';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Stops something cleanly on Ctrl-C or SIGTERM, also if the signal comes while it is starting. */
export function stopOnSignal<Running extends { stop(): Promise<void> }>(
  starting: Promise<Running>,
): Promise<Running> {
  let stopping: Promise<void> | undefined;
  // npm passes on a signal that the terminal has already sent us, so a second one must not cut the first short.
  const stop = (): void => {
    stopping ??= starting
      .then((running) => running.stop())
      .then(
        () => process.exit(),
        (error: unknown) => {
          console.error(error);
          process.exit(EXIT_INTERNAL);
        },
      );
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  return starting;
}

/** Lets `work` clear up after Ctrl-C or SIGTERM, then says `outcome` and exits as the shell expects. */
export async function undoOnSignal(
  outcome: string,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const interrupted = new AbortController();
  const abort = (name: NodeJS.Signals): void => interrupted.abort(name);
  for (const signal of SIGNALS) process.on(signal, abort);
  try {
    await work(interrupted.signal);
  } catch (error) {
    if (!interrupted.signal.aborted) throw error;
    progress(`Interrupted. ${outcome}`);
    process.exitCode = 128 + constants.signals[interrupted.signal.reason as NodeJS.Signals];
  } finally {
    for (const signal of SIGNALS) process.off(signal, abort);
  }
}
