/** Seeded random numbers: a Weyl sequence through an integer hash. */
export class Random {
  // In a typed array, because V8 would box a 32-bit field on every write.
  private readonly state = new Int32Array(1);

  /** Several seeds name one stream, as in `new Random(seed, condition, trial)`. */
  constructor(...seeds: number[]) {
    for (const seed of seeds) this.state[0] = mix(this.state[0] + mix(seed + 1));
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    this.state[0] += 0x9e3779b9;
    return (mix(this.state[0]) >>> 0) / 2 ** 32;
  }

  /** A whole number below `bound`. */
  int(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  /** Mean 0, deviation 1. */
  gaussian(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  bytes(length: number): Uint8Array {
    return Uint8Array.from({ length }, () => this.int(256));
  }
}

function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}
