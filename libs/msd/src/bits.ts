import type { Range } from './layout';

/** Unaligned PER (ITU-T X.691), as much of it as the MSD uses. */

export class BitFault extends Error {
  constructor(
    message: string,
    readonly field: string,
    readonly bitOffset: number,
  ) {
    super(message);
  }
}

export class BitReader {
  offset = 0;
  private end: number;
  private endCause: string;
  private field = '';
  private fieldStart = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.end = bytes.length * 8;
    this.endCause = `it is truncated after ${bytes.length} bytes`;
  }

  /** Names the field that starts here, for any fault in it. */
  at(field: string): this {
    this.field = field;
    this.fieldStart = this.offset;
    return this;
  }

  fail(message: string): never {
    throw new BitFault(message, this.field, this.fieldStart);
  }

  endAt(byteCount: number, cause: string): void {
    this.end = Math.min(byteCount, this.bytes.length) * 8;
    this.endCause = cause;
  }

  unsigned(bits: number): number {
    if (this.offset + bits > this.end) this.fail(this.endCause);
    let value = 0;
    for (const stop = this.offset + bits; this.offset < stop; this.offset++) {
      value = value * 2 + ((this.bytes[this.offset >> 3] >> (7 - (this.offset & 7))) & 1);
    }
    return value;
  }

  flag(): boolean {
    return this.unsigned(1) === 1;
  }

  integer({ min, bits }: Range): number {
    return min + this.unsigned(bits);
  }

  /** A "normally small" number. The long form would count more than 64 additions to the standard. */
  small(): number {
    if (this.flag()) this.fail('it claims more than 64 extensions');
    return this.unsigned(6);
  }

  length(): number {
    if (!this.flag()) return this.unsigned(7);
    if (this.flag()) this.fail('the length starts with the bits 11, which stand for 16,384 bytes or more');
    return this.unsigned(14);
  }

  octets(): Uint8Array {
    return Uint8Array.from({ length: this.length() }, () => this.unsigned(8));
  }
}

export class BitWriter {
  private readonly bits: number[] = [];

  unsigned(value: number, bits: number): void {
    for (let bit = bits - 1; bit >= 0; bit--) this.bits.push((value >>> bit) & 1);
  }

  flag(value: boolean): void {
    this.bits.push(Number(value));
  }

  integer(value: number, { min, bits }: Range): void {
    this.unsigned(value - min, bits);
  }

  small(value: number): void {
    this.unsigned(value, 7);
  }

  octets(bytes: Uint8Array): void {
    if (bytes.length < 128) this.unsigned(bytes.length, 8);
    else this.unsigned(0x8000 | bytes.length, 16);
    for (const byte of bytes) this.unsigned(byte, 8);
  }

  toBytes(): Uint8Array {
    const bytes = new Uint8Array(Math.ceil(this.bits.length / 8));
    this.bits.forEach((bit, i) => (bytes[i >> 3] |= bit << (7 - (i & 7))));
    return bytes;
  }
}
