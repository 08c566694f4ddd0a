import { formatKpiValue, type KpiResult } from '#kpi';
import classes from './kpi.module.css';

const BANDS = [
  ['Sub-Standard', 'red-1'],
  ['Basic', 'yellow-1'],
  ['Standard', 'green-1'],
  ['High', 'green-2'],
];

const INK = 'var(--mantine-color-black)';

/** The value and its 95 % interval over the grades. Better is always to the right. */
export function KpiChart({ result }: { result: KpiResult }) {
  const { value, interval, unit, thresholds } = result;
  const { basic, standard, highQuality } = thresholds;
  const step = standard - basic;
  const edges = [
    basic - 2 * step,
    basic,
    standard,
    highQuality,
    unit === '%' ? 100 : Math.max(0, highQuality + 2 * step),
  ];
  const share = (figure: number) => (100 * (figure - edges[0])) / (edges[4] - edges[0]);
  const x = (figure: number) => `${Math.max(0, Math.min(100, share(figure)))}%`;
  const beyond = value !== null && (share(value) < 0 ? -1 : share(value) > 100 ? 1 : 0);
  return (
    <svg
      className={classes.chart}
      role="img"
      aria-label={`${formatKpiValue(result)}. Basic from ${basic}, Standard from ${standard}, High Quality from ${highQuality} ${unit}.`}
    >
      {BANDS.map(([name, color], index) => (
        <g key={name}>
          <rect
            x={x(edges[index])}
            width={`${share(edges[index + 1]) - share(edges[index]) - 0.4}%`}
            y={15}
            height={18}
            rx={2}
            fill={`var(--mantine-color-${color})`}
          />
          <text x={x((edges[index] + edges[index + 1]) / 2)} y={10} textAnchor="middle">
            {name}
          </text>
          {index > 0 && (
            <text x={x(edges[index])} y={45} textAnchor="middle">
              {edges[index]} {unit}
            </text>
          )}
        </g>
      ))}
      {interval && (
        <line x1={x(interval.low)} x2={x(interval.high)} y1={24} y2={24} stroke={INK} strokeWidth={1.5} />
      )}
      {value !== null && (
        <svg x={x(value)} y={24} overflow="visible">
          {/* An arrowhead, where the value is off the scale. */}
          {beyond ? (
            <path d={`M0 0l${-11 * beyond} -6v12z`} fill={INK} />
          ) : (
            <circle r={5.5} fill={INK} stroke="white" strokeWidth={1.5} />
          )}
        </svg>
      )}
    </svg>
  );
}
