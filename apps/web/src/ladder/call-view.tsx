import { Text } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { type MouseEvent, useMemo, useState } from 'react';
import type { TraceEvent } from '#endpoints';
import { Cells, DataTable } from '../ui/lists';
import { columnsFor, Ladder } from './ladder';
import classes from './ladder.module.css';
import { rungsOf, timersOf } from './rungs';
import { SipMessages } from './sip-messages';
import { timeAxis } from './time-axis';
import { useRecording } from './use-recording';
import { Waveform } from './waveform';

const TOP = 26;

interface Props {
  events: readonly TraceEvent[];
  audio?: Blob;
  /** What its left and right channel are called. */
  channels: [string, string];
  /** When it begins, on the events' clock. */
  audioStart: number;
}

/** Ladder diagram, timers and waveforms on one time axis, with playback. */
export function CallView({ events, audio, audioStart, channels }: Props) {
  const { ref, width } = useElementSize<HTMLDivElement>();
  const { player, playable, decoded, seekTo } = useRecording(audio);
  const [playhead, setPlayhead] = useState<number>();
  const { rungs, timers, axis } = useMemo(() => {
    const rungs = rungsOf(events);
    const end = events.reduce((latest, event) => Math.max(latest, 'end' in event ? event.end : event.at), 0);
    return {
      rungs,
      timers: timersOf(events),
      axis: timeAxis(
        rungs.map(({ at }) => at),
        end,
      ),
    };
  }, [events]);
  const columns = columnsFor(width);

  function seek({ clientY, currentTarget }: MouseEvent<SVGElement>) {
    const seconds = axis.secondsAt(clientY - currentTarget.getBoundingClientRect().top - TOP);
    seekTo(seconds - audioStart);
  }

  return (
    <div ref={ref}>
      {playable && (
        <audio
          ref={player}
          controls
          className={classes.player}
          aria-label="Recording of the call"
          onTimeUpdate={(event) => setPlayhead(audioStart + event.currentTarget.currentTime)}
        />
      )}
      {width > 0 && (
        <svg
          className={classes.ladder}
          width="100%"
          height={axis.height + TOP}
          role="img"
          aria-label="Ladder diagram of the call. The table below has the same events."
          onClick={seek}
        >
          <g transform={`translate(0 ${TOP})`}>
            {decoded?.channels.map((samples, index) => (
              <g key={index}>
                <text
                  className={classes.quiet}
                  x={index ? columns.downlink : columns.uplink}
                  y={-10}
                  textAnchor="middle"
                >
                  {decoded.channels.length === 1
                    ? 'Audio'
                    : width < 520
                      ? channels[index].replace('link', '')
                      : channels[index]}
                </text>
                <Waveform
                  samples={samples}
                  sampleRate={decoded.sampleRate}
                  start={audioStart}
                  axis={axis}
                  x={index ? columns.downlink : columns.uplink}
                  width={columns.wave}
                />
              </g>
            ))}
            <Ladder rungs={rungs} timers={timers} axis={axis} width={width} />
            {playhead !== undefined && (
              <line
                data-playhead
                x2={width}
                transform={`translate(0 ${axis.yOf(playhead)})`}
                stroke="var(--mantine-color-red-6)"
                strokeWidth={1.5}
              />
            )}
          </g>
        </svg>
      )}
      <Text size="xs" c="dimmed" my="xs">
        Time is stretched where events crowd.{playable && ' Click the diagram to move the playback there.'}
      </Text>
      <SipMessages events={events} />
      <Text component="details" size="sm">
        <summary>Events and timers as a table</summary>
        <DataTable label="Events of the call" head={['Seconds', 'Side', 'Event']}>
          {rungs.map(({ at, side, label, repeats }, index) => (
            <Cells
              key={index}
              cells={[at.toFixed(2), side, repeats > 1 ? `${label}, ${repeats} times` : label]}
            />
          ))}
          {timers.map(({ name, side, from, to, expired }, index) => (
            <Cells
              key={`timer ${index}`}
              cells={[
                from.toFixed(2),
                side,
                to === undefined
                  ? `${name} started`
                  : `${name} ${expired ? 'expired' : 'stopped'} after ${(to - from).toFixed(2)} s`,
              ]}
            />
          ))}
        </DataTable>
      </Text>
    </div>
  );
}
