import type { Content } from 'pdfmake/interfaces';
import type { Totals } from '../model/common';
import type { Kpi } from '../model/kpi';
import { INK, MUTED, NAVY } from './theme';

/** From High Quality down to Sub-Standard. */
export const GRADE_FILLS = ['#a9dbb8', '#d6ecc4', '#fbe6ab', '#f5c4c4'];

const EDGE = 8;
const [TOP, BOTTOM, MIDDLE] = [2, 16, 9];

/** A KPI's value and interval, or the quartiles of its pairs, against the bands of the four grades. Better is to the right, as on screen. */
export function kpiChart(
  kpi: Kpi,
  width: number,
  quartiles?: { lower: number; upper: number } | null,
): Content {
  const { highQuality, standard, basic } = kpi.thresholds;
  const step = Math.abs(standard - basic) || 1;
  const rate = kpi.unit === '%';
  const [best, worst] = rate
    ? [100, Math.max(0, basic - 3 * step)]
    : [Math.max(0, highQuality - 3 * step), basic + 2 * step];
  const share = (value: number): number => (value - worst) / (best - worst);
  const x = (value: number): number => EDGE + Math.min(Math.max(share(value), 0), 1) * (width - 2 * EDGE);
  const box = (a: number, b: number, top: number, bottom: number, paint: string): string =>
    `<rect x="${Math.min(x(a), x(b))}" y="${top}" width="${Math.abs(x(a) - x(b))}" height="${bottom - top}" ${paint}/>`;
  const marks = [best, highQuality, standard, basic, worst];
  const parts = [
    ...GRADE_FILLS.map((fill, i) => box(marks[i], marks[i + 1], TOP, BOTTOM, `fill="${fill}"`)),
    ...marks.map(
      (mark) =>
        `<text x="${x(mark)}" y="24" font-family="Sans" font-size="6" text-anchor="middle" fill="${MUTED}">${Number(mark.toFixed(4))}</text>`,
    ),
  ];
  if (quartiles) {
    parts.push(
      box(
        quartiles.lower,
        quartiles.upper,
        TOP + 2,
        BOTTOM - 2,
        `fill="none" stroke="${NAVY}" stroke-width="0.7"`,
      ),
    );
  }
  if (kpi.interval)
    parts.push(box(kpi.interval.low, kpi.interval.high, MIDDLE - 0.7, MIDDLE + 0.7, `fill="${INK}"`));
  if (kpi.value !== null)
    parts.push(marker(x(kpi.value), share(kpi.value) < 0 ? -1 : share(kpi.value) > 1 ? 1 : 0));
  return { svg: `<svg width="${width}" height="26">${parts.join('')}</svg>`, width };
}

/** A dot, or an arrow where the value lies off the scale. */
function marker(x: number, beyond: number): string {
  return beyond === 0
    ? `<circle cx="${x}" cy="${MIDDLE}" r="3.2" fill="${INK}" stroke="white" stroke-width="0.8"/>`
    : `<path d="M${x} ${MIDDLE - 4.5} l${7 * beyond} 4.5 l${-7 * beyond} 4.5 z" fill="${INK}"/>`;
}

const SHARES = [
  ['OK', '#3d9a5b'],
  ['NO', '#cf4040'],
  ['OT', '#e8b339'],
  ['NA', '#c3c9d2'],
] as const;

/** The shares of the four verdicts, as one bar. */
export function verdictBar(totals: Totals, width: number): Content {
  const all = SHARES.reduce((sum, [verdict]) => sum + totals[verdict], 0);
  let x = 0;
  const canvas = SHARES.filter(([verdict]) => totals[verdict] > 0).map(([verdict, color]) => {
    const w = (width * totals[verdict]) / all;
    x += w;
    return { type: 'rect' as const, x: x - w, y: 2, w, h: 6, color };
  });
  return all === 0 ? '' : { canvas };
}
