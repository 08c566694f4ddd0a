import { Badge, Group, Text } from '@mantine/core';
import { IconClock, IconPhone, IconUser, IconUserOff } from '@tabler/icons-react';
import type { Presence, SessionView, Slot } from '#contract';
import { reachable } from '../api/connection';
import { useStore } from '../api/store';
import { useEvent } from '../event/context';
import { duration, hasBegun, isOver, useNow } from '../event/time';
import { ReviewBadge } from '../ui/verdict';
import { ownerOf } from '../ui/words';
import { useSession } from './context';

const LAST_MINUTES = 15 * 60_000;

export const addressOf = (device: SessionView['devices'][number]) => device.longNumber ?? device.sipAddress;

export function TimeLeft({ slot }: { slot: Slot }) {
  const now = useNow();
  const left = Date.parse(slot.endsAt) - now;
  const [text, color] = isOver(slot, now)
    ? ['Slot ended', 'gray']
    : hasBegun(slot, now)
      ? [`${duration(left)} left`, left < LAST_MINUTES ? 'yellow' : 'blue']
      : [`Starts in ${duration(Date.parse(slot.startsAt) - now)}`, 'gray'];
  return (
    <Badge color={color} leftSection={<IconClock size={13} aria-hidden />}>
      {text}
    </Badge>
  );
}

/** Whose devices these are, and the number of each. */
export function SessionFacts() {
  const { devices } = useSession();
  const shown = devices.length > 4 ? devices.slice(-1) : devices;
  return (
    <Group gap="2px 20px" mt={2}>
      {shown.map((device) => (
        <Text key={device.id} size="sm" visibleFrom={addressOf(device) ? undefined : 'xs'}>
          {device.role}: {ownerOf(device)}
          {device.company && device.simulated && ' (simulated)'}
          {addressOf(device) && (
            <Text span inherit fw={650} c="black" ml={8}>
              <IconPhone size={14} style={{ verticalAlign: -2 }} aria-hidden /> {addressOf(device)}
            </Text>
          )}
        </Text>
      ))}
    </Group>
  );
}

export function SessionStatus({ others }: { others: Presence[] }) {
  const { slot, review, devices } = useSession();
  const { isMine } = useEvent();
  const online = useStore(reachable);
  const hasPartner = devices.some((device) => device.company && !isMine(device));
  return (
    <Group gap={6} role="status">
      {online &&
        others.map(({ userId, name }) => (
          <Badge
            key={userId}
            color="green"
            miw={0}
            maw={260}
            leftSection={<IconUser size={13} aria-hidden />}
          >
            {name} is here
          </Badge>
        ))}
      {online && hasPartner && others.length === 0 && (
        <Badge color="gray" leftSection={<IconUserOff size={13} aria-hidden />}>
          Nobody else here
        </Badge>
      )}
      {slot && <TimeLeft slot={slot} />}
      {review !== 'open' && <ReviewBadge review={review} />}
    </Group>
  );
}
