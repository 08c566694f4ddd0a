import { Paper } from '@mantine/core';
import { useState } from 'react';
import type { DeviceListing, Slot } from '#contract';
import { useEvent } from '../event/context';
import { hasBegun, isOver, useNow } from '../event/time';
import { Scroller } from '../ui/lists';
import { ownerOf } from '../ui/words';
import classes from './grid.module.css';
import { type Placed, SessionCard } from './session-card';

interface Props {
  slots: Slot[];
  rows: DeviceListing[];
  sessions: Placed[];
  onEdit: (session: Placed) => void;
  onMove: (session: Placed, slotId: string) => void;
}

/** One day: slots by device. A session can be dragged along its device's row. */
export function DayTable({ slots, rows, sessions, onEdit, onMove }: Props) {
  const { times } = useEvent();
  const now = useNow();
  const [dragged, setDragged] = useState<Placed | null>(null);
  const involves = (session: Placed, device: DeviceListing) =>
    session.devices.some(({ id }) => id === device.id);

  function cell(device: DeviceListing, slot: Slot, own: Placed[]) {
    const isTarget = dragged !== null && involves(dragged, device) && dragged.slot.id !== slot.id;
    const away = device.unavailableSlotIds.includes(slot.id);
    const drop = () => {
      if (isTarget) onMove(dragged, slot.id);
      setDragged(null);
    };
    return (
      <td
        key={slot.id}
        data-away={away || undefined}
        data-target={isTarget || undefined}
        onDragOver={(event) => isTarget && event.preventDefault()}
        onDrop={(event) => (event.preventDefault(), drop())}
      >
        {away && <small>Not available</small>}
        {own
          .filter((session) => session.slot.id === slot.id)
          .map((session, index) => (
            <SessionCard
              key={session.id ?? index}
              session={session}
              row={device}
              onEdit={onEdit}
              onDrag={setDragged}
            />
          ))}
      </td>
    );
  }

  return (
    <Paper withBorder style={{ overflow: 'hidden' }}>
      <Scroller label="Sessions by device and slot" maxHeight="82vh">
        <table className={classes.grid} style={{ minWidth: 200 + slots.length * 190 }}>
          <thead>
            <tr>
              <th scope="col">Device</th>
              {slots.map((slot) => {
                const isNow = hasBegun(slot, now) && !isOver(slot, now);
                return (
                  <th key={slot.id} scope="col" aria-current={isNow ? 'time' : undefined}>
                    {times.hours(slot)}
                    {isNow && ' · now'}
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {rows.map((device) => {
              const own = sessions.filter((session) => involves(session, device));
              return (
                <tr key={device.id}>
                  <th scope="row">
                    {device.name}
                    <small>{ownerOf(device)}</small>
                  </th>
                  {slots.map((slot) => cell(device, slot, own))}
                </tr>
              );
            })}
          </tbody>
        </table>
      </Scroller>
    </Paper>
  );
}
