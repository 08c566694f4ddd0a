import { ActionIcon, Anchor, Group } from '@mantine/core';
import { IconArrowsMove, IconPinned } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { DeviceSummary, Slot } from '#contract';
import { useEvent } from '../event/context';
import { bedName, dotted, ownerOf, pairName } from '../ui/words';
import classes from './grid.module.css';

/** A session as the grid shows it, published or in a draft. */
export interface Placed {
  id: string | null;
  slot: Slot;
  testBed: string | null;
  devices: DeviceSummary[];
  pinned: boolean;
  filler: boolean;
  movable: boolean;
  to?: string;
  badges?: ReactNode;
}

interface Props {
  session: Placed;
  /** The device whose row it is in, which it need not name again. */
  row?: DeviceSummary;
  onEdit: (session: Placed) => void;
  onDrag?: (session: Placed | null) => void;
}

export function SessionCard({ session, row, onEdit, onDrag }: Props) {
  const { isMine } = useEvent();
  const { devices, filler, pinned, movable, testBed, to, badges } = session;
  const others = devices.filter(({ role }) => role !== row?.role);
  const name = row ? others.map((device) => device.name).join(', ') : pairName(devices);
  return (
    <div
      className={classes.card}
      data-mine={devices.some(isMine) || undefined}
      data-faint={filler || undefined}
      draggable={movable && onDrag !== undefined}
      onDragStart={(event) => {
        event.dataTransfer.setData('text/plain', name);
        onDrag?.(session);
      }}
      onDragEnd={() => onDrag?.(null)}
    >
      <div style={{ minWidth: 0 }}>
        {to ? (
          <Anchor component={Link} to={to} inherit draggable={false} c={filler ? 'dimmed' : undefined}>
            {name}
          </Anchor>
        ) : (
          name
        )}
        {pinned && (
          <IconPinned size={14} role="img" aria-label="Pinned" style={{ marginLeft: 4, verticalAlign: -2 }} />
        )}
        {!filler && (
          <small>{dotted(row && others.length === 1 && ownerOf(others[0]), bedName(testBed))}</small>
        )}
        <Group gap={4} mt={4} preventGrowOverflow={false} className={classes.badges}>
          {badges}
        </Group>
      </div>
      {movable && (
        <ActionIcon
          variant="subtle"
          color="gray"
          size={26}
          aria-label={`Move ${pairName(devices)}`}
          title="Move, pin or remove"
          onClick={() => onEdit(session)}
        >
          <IconArrowsMove size={16} />
        </ActionIcon>
      )}
    </div>
  );
}
