import { Anchor } from '@mantine/core';
import { IconAlertTriangle, IconWifiOff } from '@tabler/icons-react';
import { Link, useLocation } from 'react-router';
import { reachable } from '../api/connection';
import { useStore } from '../api/store';
import { useOutbox } from '../outbox/outbox';
import { count } from '../ui/words';
import classes from './frame.module.css';

/** On every page: the network is down, or an entry made on another sheet was refused. */
export function ConnectionNotice() {
  const online = useStore(reachable);
  const { pathname } = useLocation();
  const items = useOutbox();
  const waiting = items.filter(({ refusal }) => !refusal).length;
  const refused = items.find(({ refusal, request }) => refusal && !pathname.includes(request.sessionId));
  return (
    <div role="status" className={classes.notices}>
      {!online && (
        <div className={classes.notice}>
          <IconWifiOff size={18} aria-hidden />
          <span>
            <b>No connection.</b>{' '}
            {waiting > 0
              ? `${count(waiting, 'entry is', 'entries are')} kept on this device, to be sent when it is back.`
              : 'You can go on recording: entries are kept on this device and sent when it is back.'}
          </span>
        </div>
      )}
      {refused && (
        <div className={classes.notice}>
          <IconAlertTriangle size={18} aria-hidden />
          <span>
            One of your entries was not recorded.{' '}
            <Anchor component={Link} to={`/sessions/${refused.request.sessionId}`} inherit underline="always">
              Open its session
            </Anchor>
          </span>
        </div>
      )}
    </div>
  );
}
