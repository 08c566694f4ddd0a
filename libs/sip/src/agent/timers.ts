export type Cancel = () => void;

/** Node runs a longer timer at once. */
const LONGEST_MS = 2 ** 31 - 1;

/** The timers of RFC 3261, 17, which all stop when the agent does. */
export class Timers {
  private readonly running = new Set<NodeJS.Timeout>();
  private closed = false;

  constructor(
    readonly t1: number,
    private readonly onError: (error: unknown) => void,
  ) {}

  after(milliseconds: number, run: () => void): Cancel {
    if (this.closed) return () => undefined;
    const cancel = (): void => {
      clearTimeout(timer);
      this.running.delete(timer);
    };
    const timer = setTimeout(
      () => {
        cancel();
        try {
          run();
        } catch (error) {
          this.onError(error);
        }
      },
      Math.min(milliseconds, LONGEST_MS),
    );
    this.running.add(timer);
    return cancel;
  }

  /** After 64 T1, the life of a transaction. */
  onTimeout(run: () => void): Cancel {
    return this.after(64 * this.t1, run);
  }

  /** At intervals that double from T1, up to T2 if `capped`. */
  retransmit(send: () => void, capped: boolean): Cancel {
    let cancel: Cancel;
    const wait = (interval: number): void => {
      cancel = this.after(interval, () => {
        wait(capped ? Math.min(2 * interval, 8 * this.t1) : 2 * interval);
        send();
      });
    };
    wait(this.t1);
    return () => cancel();
  }

  close(): void {
    this.closed = true;
    for (const timer of this.running) clearTimeout(timer);
  }
}
