import { Badge, Button } from '@mantine/core';
import { Link } from 'react-router';
import type { DeviceListing } from '#contract';
import { useEvent } from '../event/context';
import { Row, Rows } from '../ui/lists';
import { dotted, ownerOf } from '../ui/words';

/** With `own`, the list is of my company's devices alone. */
export function DeviceRows({ devices, own }: { devices: DeviceListing[]; own?: boolean }) {
  const { isOrganiser, isMine, path } = useEvent();
  function standing(device: DeviceListing) {
    if (device.withdrawn) return <Badge color="gray">Withdrawn</Badge>;
    if (device.ifsSubmitted) return <Badge color="green">IFS submitted</Badge>;
    if (!own) return <Badge color="yellow">No IFS yet</Badge>;
    return (
      <Button component={Link} to={path('devices', device.id, 'ifs')} size="xs" variant="light">
        Fill in the IFS
      </Button>
    );
  }
  return (
    <Rows>
      {devices.map((device) => (
        <Row
          key={device.id}
          title={device.name}
          to={isOrganiser || isMine(device) ? path('devices', device.id) : undefined}
          about={dotted(
            own ? device.role : ownerOf(device),
            device.technologies.join(', '),
            device.company && device.simulated && 'simulated',
          )}
        >
          {standing(device)}
        </Row>
      ))}
    </Rows>
  );
}
