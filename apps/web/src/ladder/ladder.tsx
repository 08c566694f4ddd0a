import { memo } from 'react';
import classes from './ladder.module.css';
import type { Rung, TimerBar } from './rungs';
import type { TimeAxis } from './time-axis';

/** Across: the time, the uplink, the IVS's timers, the two lifelines, the PSAP's timers, the downlink. */
export function columnsFor(width: number) {
  const narrow = width < 520;
  const [time, wave, lane] = narrow ? [34, 22, 15] : [56, Math.min(96, width / 9), 22];

  return {
    time,
    wave,
    lane,
    uplink: time + 4 + wave / 2,
    downlink: width - wave / 2,
    IVS: time + 8 + wave + 3 * lane,
    PSAP: width - wave - lane - 12,
  };
}

type Columns = ReturnType<typeof columnsFor>;

function RungLine({ rung, y, columns }: { rung: Rung; y: number; columns: Columns }) {
  const { side, kind, label, repeats, trouble, at } = rung;
  const [from, to, sign] = side === 'IVS' ? [columns.IVS, columns.PSAP, 1] : [columns.PSAP, columns.IVS, -1];
  const text = repeats > 1 ? `${label} ×${repeats}` : label;
  return (
    <>
      <text className={classes.quiet} x={columns.time - 4} y={y + 4} textAnchor="end">
        {at.toFixed(at < 100 ? 2 : 0)}
      </text>
      <g className={classes.rung} data-kind={kind} data-trouble={trouble || undefined}>
        <circle cx={from} cy={y} r={2.5} fill="currentColor" />
        {kind === 'note' ? (
          <text x={from + 8 * sign} y={y + 4} textAnchor={sign > 0 ? 'start' : 'end'}>
            {text}
          </text>
        ) : (
          <>
            <line x1={from} x2={to - 6 * sign} y1={y} y2={y} stroke="currentColor" strokeWidth={1.25} />
            <path d={`M${to} ${y}l${-8 * sign} -4v8z`} fill="currentColor" />
            <text x={(from + to) / 2} y={y - 5} textAnchor="middle">
              {text}
            </text>
          </>
        )}
      </g>
    </>
  );
}

/** Each takes the lane nearest its lifeline that is free when it starts. */
function inLanes(timers: readonly TimerBar[]) {
  const busyUntil = { IVS: [] as number[], PSAP: [] as number[] };
  return timers.map((timer) => {
    const lanes = busyUntil[timer.side];
    const free = lanes.findIndex((until) => until <= timer.from);
    const lane = free < 0 ? lanes.length : free;
    lanes[lane] = timer.to ?? Infinity;
    return { ...timer, lane };
  });
}

interface Props {
  rungs: readonly Rung[];
  timers: readonly TimerBar[];
  axis: TimeAxis;
  width: number;
}

export const Ladder = memo(function Ladder({ rungs, timers, axis, width }: Props) {
  const columns = columnsFor(width);
  return (
    <>
      <text className={classes.quiet} x={columns.time - 4} y={-10} textAnchor="end">
        s
      </text>
      {(['IVS', 'PSAP'] as const).map((side) => (
        <g key={side}>
          <text x={columns[side]} y={-10} textAnchor="middle" fontWeight={650} fontSize={13}>
            {side}
          </text>
          <line
            x1={columns[side]}
            x2={columns[side]}
            y2={axis.height}
            stroke="var(--mantine-color-gray-4)"
            strokeWidth={2}
          />
        </g>
      ))}
      {inLanes(timers).map(({ name, side, from, to, expired, lane }, index) => {
        const x = columns[side] + (side === 'IVS' ? -1 : 1) * (columns.lane * (lane + 0.5) + 4);
        const [top, bottom] = [axis.yOf(from), to === undefined ? axis.height : axis.yOf(to)];
        return (
          <g key={index} className={classes.timer} data-trouble={expired || undefined}>
            <rect
              x={x - 2}
              y={top}
              width={4}
              height={Math.max(2, bottom - top - 2)}
              rx={2}
              fill="currentColor"
              opacity={0.45}
            />
            <text x={x} y={top + 9} textAnchor="middle">
              {name}
            </text>
          </g>
        );
      })}
      {rungs.map((rung, index) => (
        <RungLine key={index} rung={rung} y={axis.rows[index]} columns={columns} />
      ))}
    </>
  );
});
