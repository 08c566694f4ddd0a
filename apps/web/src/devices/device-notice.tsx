import { Alert, Anchor } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { ifsItemsFor } from '#catalog';
import { queryOf } from '../api/queries';
import { useEvent } from '../event/context';
import { count } from '../ui/words';

/** What a device's owner has to do since the event's catalogues changed. */
export function DeviceNotice({ deviceId }: { deviceId: string }) {
  const { event, catalogs, path } = useEvent();
  const device = useQuery(queryOf('getDevice', { deviceId })).data;
  if (!device || device.withdrawn) return null;
  const link = (label: string, ...parts: string[]) => (
    <Anchor component={Link} to={path('devices', deviceId, ...parts)} inherit underline="always">
      {label}
    </Anchor>
  );
  if (!device.technologies.some((id) => event.technologies.includes(id))) {
    return (
      <Alert color="yellow" role="status" title={`${device.name} has none of this event's technologies`}>
        It can run no test. Tick those that it has ({event.technologies.join(', ')}) in {link('its details')},
        and then check its IFS form.
      </Alert>
    );
  }
  const { ifs } = device.revisions[0];
  const items = ifsItemsFor(catalogs.formFor(device.technologies), device.role);
  const unanswered = ifs ? items.filter(({ id }) => !ifs[id]).length : 0;
  if (unanswered === 0) return null;
  return (
    <Alert
      color="yellow"
      role="status"
      title={`The IFS of ${device.name} has ${count(unanswered, 'new item')}`}
    >
      Tests that depend on a new item do not apply until you answer it on {link('the IFS form', 'ifs')} and
      submit the form again.
    </Alert>
  );
}
