const ROW = 24;
const PIXELS_A_SECOND = 36;
const LONGEST_GAP = 130;

export interface TimeAxis {
  /** Where each of the given times is drawn. */
  rows: number[];
  height: number;
  yOf: (seconds: number) => number;
  secondsAt: (y: number) => number;
}

function interpolate(from: readonly number[], to: readonly number[], value: number): number {
  const next = from.findIndex((known) => known >= value);
  if (next <= 0) return to.at(next) ?? 0;
  return (
    to[next - 1] + ((value - from[next - 1]) / (from[next] - from[next - 1])) * (to[next] - to[next - 1])
  );
}

/** Time runs downwards, stretched where events crowd so that each has a line, and squeezed over a long wait. */
export function timeAxis(times: readonly number[], end: number): TimeAxis {
  // The first is just before zero, so that an event at zero has a line of its own.
  const knots = [Math.min(0, times[0] ?? 0) - 1e-6, ...times, Math.max(end, times.at(-1) ?? 0)];
  const ys = [0];
  for (let i = 1; i < knots.length; i++)
    ys.push(ys[i - 1] + Math.min(LONGEST_GAP, Math.max(ROW, (knots[i] - knots[i - 1]) * PIXELS_A_SECOND)));
  return {
    rows: ys.slice(1, -1),
    height: ys.at(-1) ?? 0,
    yOf: (seconds) => interpolate(knots, ys, seconds),
    secondsAt: (y) => interpolate(ys, knots, y),
  };
}
