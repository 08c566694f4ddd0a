/** The telephone's. Files are written at this rate, and brought down to it. */
export const SAMPLE_RATE = 8000;
