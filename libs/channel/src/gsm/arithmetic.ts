// GSM 06.10 5.1: 16-bit fixed point

export const saturate = (value: number): number => (value > 32767 ? 32767 : value < -32768 ? -32768 : value);

export const magnitude = (value: number): number => saturate(Math.abs(value));

/** The product of two fractions, truncated. */
export const multiply = (a: number, b: number): number => Math.imul(a, b) >> 15;

/** The product of two fractions, rounded. The codec never multiplies -1 by -1. */
export const multiplyRounded = (a: number, b: number): number => (Math.imul(a, b) + 16384) >> 15;

/** The left shift that brings a positive 32-bit value to full scale. */
export const headroom = (value: number): number => Math.clz32(value) - 1;

export function largestMagnitude(samples: Int16Array, from: number, count: number, step = 1): number {
  let largest = 0;
  for (let i = 0; i < count; i++) largest = Math.max(largest, Math.abs(samples[from + i * step]));
  return saturate(largest);
}
