import { Alert, Badge, Button, Group, Stack, Text } from '@mantine/core';
import { IconAlertTriangle, IconCloudUpload } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { isSame } from '#catalog';
import type { RequestOf } from '#contract';
import { useCatalogs } from '../api/catalogs';
import { newKey } from '../api/client';
import { useEvent } from '../event/context';
import { describeEntry } from '../session/entries';
import { runsQuery, sameTest } from '../session/run-cache';
import { ActionButton } from '../ui/action-button';
import { Lines } from '../ui/problem';
import { dotted } from '../ui/words';
import { MendButtons } from './mend-buttons';
import { keep, type OutboxItem, post, remove, useOutbox } from './outbox';

export function NotSentYet() {
  return (
    <Badge color="yellow" leftSection={<IconCloudUpload size={13} aria-hidden />}>
      Not sent yet
    </Badge>
  );
}

/** What the log holds where mine would have gone. */
function TheirEntries({ request }: { request: RequestOf<'recordResult'> }) {
  const { times } = useEvent();
  const { attempt = 1, position } = request.body;
  const rows = useQuery(runsQuery(request)).data?.[attempt - 1]?.log.slice(position) ?? [];
  if (rows.length === 0) return null;
  return (
    <div>
      <Text size="sm" fw={600}>
        On record
      </Text>
      <Lines
        lines={rows
          .slice(0, 6)
          .map((row) => dotted(describeEntry(row.entry), row.comment, row.author, times.second(row.at)))}
      />
    </div>
  );
}

/** Whether an entry would begin a test that has changed since it was made. Sending it again cannot help. */
function useIsOutdated(item: OutboxItem): boolean {
  const { eventId, catalogs } = useEvent();
  const request = item.route === 'recordResult' && item.request.body.position === 0 ? item.request : null;
  const hash = request?.body.catalogHash;
  const read = useCatalogs(eventId, hash ? [hash] : []).byHash[hash ?? ''];
  if (!request || !read) return false;
  const { testId, technology } = request;
  return !isSame(
    read.tests.find(({ id }) => id === testId),
    catalogs.find(testId, technology)?.test,
  );
}

function Refused({ items }: { items: OutboxItem[] }) {
  const [first] = items;
  const isOutdated = useIsOutdated(first);
  const needs = first.refusal?.needs;
  const sendAgain = () =>
    keep(...items.map((item) => ({ ...item, refusal: undefined, mayWithdraw: needs ?? item.mayWithdraw })));
  const discard = () => items.forEach(remove);
  const requests = items.flatMap((item) => (item.route === 'recordResult' ? item.request : []));
  /** All but those that were recorded after all. */
  function keepAsComment(recorded: (string | undefined)[] = []) {
    const [{ sessionId, technology, testId }] = requests;
    const left = items.filter(({ request }) => !recorded.includes(request.body.key));
    const text = ['Entered but not recorded:', ...left.map(({ label }) => label)].join('\n').slice(0, 5000);
    if (left.length > 0)
      post(
        { route: 'addComment', request: { sessionId, body: { key: newKey(), text, technology, testId } } },
        text,
      );
    discard();
  }
  return (
    <Alert
      color="red"
      icon={<IconAlertTriangle />}
      title={first.refusal?.message}
      styles={{ label: { whiteSpace: 'normal' } }}
    >
      <Stack gap="xs">
        <Group align="flex-start" gap="8px 32px">
          <div>
            <Text size="sm" fw={600}>
              Yours, not recorded
            </Text>
            <Lines lines={items.map(({ label }) => label)} />
          </div>
          {first.route === 'recordResult' && <TheirEntries request={first.request} />}
        </Group>
        <Group gap="xs">
          {first.refusal?.conflict && requests.length > 0 && (
            <MendButtons requests={requests} onMended={keepAsComment} />
          )}
          {first.route === 'recordResult' && !needs && (
            <ActionButton size="xs" local label="Keep mine as a comment" run={() => keepAsComment()} />
          )}
          {!first.refusal?.conflict && !isOutdated && (
            <Button size="xs" variant="default" onClick={sendAgain}>
              {needs ? 'Record mine and withdraw' : 'Send again'}
            </Button>
          )}
          <Button size="xs" variant="default" onClick={discard}>
            Discard mine
          </Button>
        </Group>
      </Stack>
    </Alert>
  );
}

const belongTogether = (a: OutboxItem, b: OutboxItem) =>
  a === b ||
  (a.refusal?.needs !== undefined && a.refusal.needs === b.refusal?.needs) ||
  (a.route === 'recordResult' &&
    b.route === 'recordResult' &&
    sameTest(a.request, b.request) &&
    a.refusal?.message === b.refusal?.message);

/** A session's refused entries. They stay until their author has decided. */
export function RefusedEntries({ sessionId }: { sessionId: string }) {
  const refused = useOutbox().filter(({ refusal, request }) => refusal && request.sessionId === sessionId);
  return refused
    .map((item) => ({ item, group: refused.filter((other) => belongTogether(item, other)) }))
    .filter(({ item, group }) => group[0] === item)
    .map(({ item, group }) => <Refused key={item.request.body.key} items={group} />);
}
