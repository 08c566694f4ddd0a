import { EXIT_INTERNAL } from './output';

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
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
  return starting;
}
