/** Delays a stream by a whole number of samples. */
export class Delay {
  private readonly held: Int16Array;
  private position = 0;

  constructor(samples: number) {
    this.held = new Int16Array(samples);
  }

  apply(frame: Int16Array): void {
    const { held } = this;
    if (held.length === 0) return;
    let position = this.position;
    for (let n = 0; n < frame.length; n++) {
      const oldest = held[position];
      held[position] = frame[n];
      frame[n] = oldest;
      if (++position === held.length) position = 0;
    }
    this.position = position;
  }
}
