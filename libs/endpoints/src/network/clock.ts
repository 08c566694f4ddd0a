/** Time that moves only when told to: as fast as the CPU allows in a simulation, or in step with a real line. */
export class VirtualClock {
  private milliseconds = 0;
  private lastId = 0;
  /** Soonest first. */
  private due: { id: number; at: number; run: () => void }[] = [];

  /** Seconds since the clock was made. */
  get now(): number {
    return this.milliseconds / 1000;
  }

  setTimeout(run: () => void, milliseconds: number): number {
    const timeout = { id: ++this.lastId, at: this.milliseconds + milliseconds, run };
    this.due.splice(this.due.findLastIndex(({ at }) => at <= timeout.at) + 1, 0, timeout);
    return timeout.id;
  }

  clearTimeout(id: number): void {
    this.due = this.due.filter((timeout) => timeout.id !== id);
  }

  advance(milliseconds: number): void {
    this.milliseconds += milliseconds;
    while (this.due.length > 0 && this.due[0].at <= this.milliseconds) this.due.shift()?.run();
  }
}
