import { Box, Group, SegmentedControl, Stack, Text, Title } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import type { Slot } from '#contract';
import { useAll } from '../api/queries';
import { useEvent } from '../event/context';
import { Dialog } from '../ui/form';
import { Sliced } from '../ui/paged';
import { notifyProblem } from '../ui/problem';
import { useAction } from '../ui/use-action';
import { pairName } from '../ui/words';
import { DayTable } from './day-table';
import { MoveForm, type Placing } from './placing-forms';
import { type Placed, SessionCard } from './session-card';
import { useScheduleView } from './use-schedule-view';

function SlotList({
  slot,
  sessions,
  onEdit,
}: {
  slot: Slot;
  sessions: Placed[];
  onEdit: (session: Placed) => void;
}) {
  const hours = useEvent().times.hours(slot);
  return (
    <Stack gap={4}>
      <Title order={2} size="h3">
        {hours}
      </Title>
      <Sliced name={hours.slice(0, 5)} items={sessions} limit={20}>
        {(some) => (
          <div>
            {some.map((session, index) => (
              <SessionCard key={session.id ?? index} session={session} onEdit={onEdit} />
            ))}
          </div>
        )}
      </Sliced>
      {sessions.length === 0 && (
        <Text size="sm" c="dimmed">
          Free
        </Text>
      )}
    </Stack>
  );
}

interface Props {
  sessions: Placed[];
  move: (id: string, placing: Placing) => Promise<unknown>;
  /** The button that takes a session off this schedule. */
  removal: (id: string) => ReactNode;
}

/** A day of the schedule: a table where there is room, a list on a phone. */
export function ScheduleGrid({ sessions, move, removal }: Props) {
  const { eventId, company, isMine, times } = useEvent();
  const wide = useMediaQuery('(min-width: 48em)', undefined, { getInitialValueInEffect: false });
  const { days, day, setDay, slots, show, setShow } = useScheduleView();
  const [editedId, setEditedId] = useState<string | null>(null);
  const drag = useAction(({ id, slotId }: { id: string; slotId: string }) => move(id, { slotId }), {
    done: 'The session is moved.',
    onError: notifyProblem,
  });

  const ofDay = sessions.filter(({ slot }) => slots.some(({ id }) => id === slot.id));
  const isBooked = (deviceId: string) =>
    ofDay.some(({ filler, devices }) => !filler && devices.some(({ id }) => id === deviceId));
  const rows = useAll('listDevices', {
    eventId,
    query: show === 'mine' ? { companyId: company?.id } : { role: show === 'IVS' ? 'IVS' : 'PSAP' },
  }).filter((device) => (device.company && !device.withdrawn) || isBooked(device.id));
  const edited = sessions.find(({ id }) => id !== null && id === editedId);
  const onEdit = ({ id }: Placed) => setEditedId(id);
  const views = [
    ...(company ? [{ value: 'mine', label: 'Mine' }] : []),
    { value: 'PSAP', label: wide ? 'By PSAP' : 'All' },
    ...(wide ? [{ value: 'IVS', label: 'By IVS' }] : []),
  ];

  return (
    <Stack gap="sm">
      <Group justify="space-between" gap="xs">
        <Box maw="100%" style={{ overflowX: 'auto' }}>
          <SegmentedControl
            aria-label="Day"
            value={day}
            onChange={setDay}
            data={[...days].map(([value, [{ startsAt }]]) => ({
              value,
              label: (wide ? times.day : times.shortDay)(startsAt),
            }))}
          />
        </Box>
        {views.length > 1 && (
          <SegmentedControl aria-label="Show" value={show} onChange={setShow} data={views} />
        )}
      </Group>
      {wide ? (
        <Sliced name="grid" items={rows}>
          {(some) => (
            <DayTable
              slots={slots}
              rows={some}
              sessions={ofDay}
              onEdit={onEdit}
              onMove={({ id }, slotId) => id && drag.mutate({ id, slotId })}
            />
          )}
        </Sliced>
      ) : (
        slots.map((slot) => (
          <SlotList
            key={slot.id}
            slot={slot}
            sessions={ofDay.filter(
              (session) =>
                session.slot.id === slot.id &&
                (show === 'mine' ? session.devices.some(isMine) : !session.filler),
            )}
            onEdit={onEdit}
          />
        ))
      )}
      {wide && ofDay.some(({ movable }) => movable) && (
        <Text size="xs" c="dimmed">
          Drag a session along its row. Its move button also changes the day or the test bed, and pins it.
        </Text>
      )}
      <Dialog
        opened={edited !== undefined}
        onClose={() => setEditedId(null)}
        title={edited ? pairName(edited.devices) : ''}
      >
        {edited?.id && (
          <MoveForm session={edited} move={(placing) => move(edited.id!, placing)}>
            {removal(edited.id)}
          </MoveForm>
        )}
      </Dialog>
    </Stack>
  );
}
