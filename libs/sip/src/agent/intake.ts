/** After so much work, whatever else is due gets a turn. */
const SLICE_MS = 2;
/** Their senders repeat the ones that are dropped. */
const MAX_WAITING = 2000;

/** Takes a burst of signalling in slices, so that audio stays on time while a trunk hangs up every other call. */
export class Intake {
  private readonly waiting: (() => void)[] = [];
  private turn?: NodeJS.Immediate;

  constructor(private readonly now: () => number = () => performance.now()) {}

  take(work: () => void): void {
    if (this.waiting.length < MAX_WAITING) this.waiting.push(work);
    this.turn ??= setImmediate(this.work);
  }

  close(): void {
    this.waiting.length = 0;
  }

  private readonly work = (): void => {
    const until = this.now() + SLICE_MS;
    do this.waiting.shift()?.();
    while (this.waiting.length > 0 && this.now() < until);
    this.turn = this.waiting.length > 0 ? setImmediate(this.work) : undefined;
  };
}
