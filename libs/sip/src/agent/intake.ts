/** In each window, datagrams get the thread for no longer than this. The rest is the audio's. */
const [WINDOW_MS, SHARE_MS] = [20, 3];
/** Their senders repeat the ones that are dropped. */
const MAX_WAITING = 2000;

/** Spreads a burst of signalling, such as a trunk's hanging up of every call, so that other calls' audio stays on time. */
export class Intake {
  private readonly waiting: (() => void)[] = [];
  private windowEnds = 0;
  private spent = 0;
  private timer?: NodeJS.Timeout;

  constructor(private readonly now: () => number = () => performance.now()) {}

  /** Does the work at once, or else in its turn. */
  take(work: () => void): void {
    if (this.waiting.length < MAX_WAITING) this.waiting.push(work);
    if (!this.timer) this.work();
  }

  close(): void {
    clearTimeout(this.timer);
    this.waiting.length = 0;
  }

  private readonly work = (): void => {
    this.timer = undefined;
    if (this.now() >= this.windowEnds) [this.windowEnds, this.spent] = [this.now() + WINDOW_MS, 0];
    while (this.waiting.length > 0 && this.spent < SHARE_MS) {
      const began = this.now();
      this.waiting.shift()?.();
      this.spent += this.now() - began;
    }
    if (this.waiting.length > 0) this.timer = setTimeout(this.work, this.windowEnds - this.now());
  };
}
