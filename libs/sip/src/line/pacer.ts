import { FRAME_MS } from '../media/rtp';

/** Frames older than this are of no use to anyone, as after a suspend. */
const LONGEST_CATCH_UP_MS = 3000;

/** Calls `tick` once for every 20 ms of wall time. It does not drift, and catches up after a hold-up. */
export class Pacer {
  private due = performance.now();
  private timer?: NodeJS.Timeout;
  private stopped = false;

  constructor(private readonly tick: () => void) {
    this.schedule();
  }

  /** How long ago the current frame was due. */
  get behindMs(): number {
    return Math.max(0, performance.now() - this.due);
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  /** Always by way of setImmediate, so that the packets that have arrived are read before each frame. */
  private schedule(): void {
    const wait = this.due - performance.now();
    if (wait <= 0) setImmediate(this.run);
    else this.timer = setTimeout(() => setImmediate(this.run), Math.ceil(wait));
  }

  private readonly run = (): void => {
    if (this.stopped) return;
    this.tick();
    this.due = this.behindMs > LONGEST_CATCH_UP_MS ? performance.now() : this.due + FRAME_MS;
    if (!this.stopped) this.schedule();
  };
}
