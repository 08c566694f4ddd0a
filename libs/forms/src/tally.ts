/** Counts whole numbers that are evenly spread, as hashes are. Typed arrays keep a million of them small. */
export class Tally {
  private keys = new Float64Array(256);
  private counts = new Uint32Array(256);
  private size = 0;

  /** Counts the key, and returns how often it was counted before. */
  add(key: number): number {
    if (this.size * 2 > this.keys.length) this.grow();
    const slot = this.claim(key);
    if (this.counts[slot] === 0) this.size++;
    return this.counts[slot]++;
  }

  private claim(key: number): number {
    const { length } = this.keys;
    let slot = key % length;
    while (this.counts[slot] > 0 && this.keys[slot] !== key) slot = (slot + 1) % length;
    this.keys[slot] = key;
    return slot;
  }

  private grow(): void {
    const { keys, counts } = this;
    this.keys = new Float64Array(keys.length * 2);
    this.counts = new Uint32Array(keys.length * 2);
    counts.forEach((count, slot) => {
      if (count > 0) this.counts[this.claim(keys[slot])] = count;
    });
  }
}
