import { Anchor } from '@mantine/core';
import { IconAlertTriangle, IconWifiOff } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { useReadFailure } from '../api/cache';
import { outage, reachable } from '../api/connection';
import { useStore } from '../api/store';
import { type OutboxItem, remove, useOutbox } from '../outbox/outbox';
import { holdUp } from '../outbox/sender';
import { SMALL } from '../ui/action-button';
import { DialogButton, Form } from '../ui/form';
import { Lines, ProblemPlace } from '../ui/problem';
import { count, dotted } from '../ui/words';
import classes from './frame.module.css';

function Notice({ Icon = IconAlertTriangle, children }: { Icon?: typeof IconWifiOff; children: ReactNode }) {
  return (
    <div className={classes.notice}>
      <Icon size={18} aria-hidden />
      <div>{children}</div>
    </div>
  );
}

/** They can be discarded from here, since their session may no longer open for me. */
function RefusedElsewhere({ items }: { items: OutboxItem[] }) {
  const { sessionId } = items[0].request;
  const ofSession = items.filter(({ request }) => request.sessionId === sessionId);
  return (
    <Notice>
      One of your entries was not recorded.{' '}
      <Anchor component={Link} to={`/sessions/${sessionId}`} inherit underline="always">
        Open its session
      </Anchor>{' '}
      <DialogButton key={sessionId} label="Show it" title="Not recorded" button={SMALL}>
        <Form local submit="Discard" color="red" onSubmit={() => ofSession.forEach(remove)}>
          <Lines lines={ofSession.map(({ label, refusal }) => dotted(label, refusal?.message))} />
        </Form>
      </DialogButton>
    </Notice>
  );
}

function publishHeight(notices: HTMLElement | null) {
  if (!notices) return undefined;
  const observer = new ResizeObserver(() =>
    document.documentElement.style.setProperty('--notices', `${notices.offsetHeight}px`),
  );
  observer.observe(notices);
  return () => observer.disconnect();
}

/** On every page: whatever keeps the screen and the record apart. */
export function ConnectionNotice() {
  const online = useStore(reachable);
  const cause = useStore(outage);
  const delay = useStore(holdUp);
  const failure = useReadFailure();
  const { pathname } = useLocation();
  const items = useOutbox();
  const waiting = items.filter(({ refusal }) => !refusal).length;
  const kept = `${count(waiting, 'entry is', 'entries are')} kept on this device`;
  const refused = items.filter(({ refusal, request }) => refusal && !pathname.includes(request.sessionId));
  return (
    <div className={classes.notices} ref={publishHeight}>
      <div role="status">
        {!online ? (
          <Notice Icon={cause ? undefined : IconWifiOff}>
            <b>{cause ?? 'No connection.'}</b>{' '}
            {waiting > 0
              ? `${kept}, to be sent when it is back.`
              : 'You can go on recording: entries are kept on this device and sent when it is back.'}
          </Notice>
        ) : waiting > 0 && delay ? (
          <Notice>
            <b>{kept}, and tried again.</b> {delay}
          </Notice>
        ) : (
          failure && (
            <Notice>
              <b>This page may be out of date.</b> {failure.message}
            </Notice>
          )
        )}
        {refused.length > 0 && <RefusedElsewhere items={refused} />}
      </div>
      <ProblemPlace className={classes.problem} radius={0} py="xs" />
    </div>
  );
}
