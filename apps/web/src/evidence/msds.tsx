import { Alert, Badge, Group, Stack, Text, Textarea } from '@mantine/core';
import { IconCheck, IconX } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { MsdComparisonView } from '#contract';
import { parseHex } from '#msd';
import { newKey } from '../api/client';
import { queryOfAll } from '../api/queries';
import { Findings, HEX_FIELD, MsdTable } from '../msd/msd-table';
import { post, useUnsent } from '../outbox/outbox';
import { NotSentYet } from '../outbox/unsent';
import { useSession } from '../session/context';
import { useWritable } from '../session/lock';
import { SMALL } from '../ui/action-button';
import { DialogButton, Form } from '../ui/form';
import { Card } from '../ui/page';
import { count, dotted } from '../ui/words';
import { isAbout, placeOf, type TestFilter } from './about';
import { PairForm, SIDES, Sides } from './msd-sides';
import { useDraft } from './use-draft';

const LABELS = { sent: 'Sent by the IVS', received: 'Received by the PSAP' };

const useDrafts = (about: TestFilter) => ({
  sent: useDraft('MSD sent', about),
  received: useDraft('MSD received', about),
});

function PasteForm({ about }: { about: TestFilter }) {
  const sessionId = useSession().id;
  const drafts = useDrafts(about);
  const [sent, received] = SIDES.map((side) => drafts[side][0].trim() || undefined);
  function send() {
    for (const hex of [sent, received]) if (hex) parseHex(hex);
    const label = dotted(sent && `MSD sent: ${sent}`, received && `MSD received: ${received}`);
    post(
      { route: 'addMsd', request: { sessionId, body: { key: newKey(), sent, received, ...about } } },
      label,
    );
    for (const [, setText] of Object.values(drafts)) setText('');
  }
  return (
    <Form local submit="Decode and compare" disabled={!sent && !received} onSubmit={send}>
      <Text size="sm">Paste your side in hex. Your partner can paste the other.</Text>
      {SIDES.map((side) => (
        <Textarea
          key={side}
          {...HEX_FIELD}
          label={LABELS[side]}
          data-autofocus={side === 'sent' || undefined}
          value={drafts[side][0]}
          onChange={(event) => drafts[side][1](event.target.value)}
        />
      ))}
    </Form>
  );
}

function Match({ msd }: { msd: MsdComparisonView }) {
  if (msd.identical === null)
    return <Badge color="gray">Waiting for the MSD {msd.sent ? 'received' : 'sent'}</Badge>;
  const differences = msd.fields.filter(({ same }) => !same).length;
  return (
    <Badge
      color={msd.identical ? 'green' : 'red'}
      leftSection={msd.identical ? <IconCheck size={13} /> : <IconX size={13} />}
    >
      {msd.identical
        ? 'Identical'
        : differences > 0
          ? count(differences, 'field differs', 'fields differ')
          : 'Not identical'}
    </Badge>
  );
}

function Comparison({
  msd,
  place,
  among,
}: {
  msd: MsdComparisonView;
  place: string;
  among: MsdComparisonView[];
}) {
  const hasChoice = among.some((of) => (msd.sent ? of.received : of.sent));
  const differences = msd.identical === false ? msd.fields.filter(({ same }) => !same) : [];
  return (
    <Stack gap="xs" p="xs" bd="1px solid var(--mantine-color-default-border)" bdrs="sm">
      <Group gap="xs">
        <Match msd={msd} />
        <Text size="sm" c="dimmed" flex={1}>
          {dotted(
            place,
            msd.identical !== null && `paired ${msd.pairedBy ? `by ${msd.pairedBy}` : 'automatically'}`,
          )}
        </Text>
        {hasChoice && (
          <DialogButton label="Pair…" title="Pair the MSDs" size="lg" button={SMALL}>
            <PairForm msd={msd} among={among} />
          </DialogButton>
        )}
      </Group>
      <Sides msd={msd} />
      {SIDES.map((side) => (
        <Stack
          key={side}
          gap="xs"
          display={msd[side]?.error || msd[side]?.findings.length ? undefined : 'none'}
        >
          {msd[side]?.error && (
            <Alert color="red" role="note" title={`The MSD ${side} does not decode`}>
              {msd[side].error}
            </Alert>
          )}
          <Findings title={`In the MSD ${side}`} findings={msd[side]?.findings ?? []} />
        </Stack>
      ))}
      {differences.length > 0 && <MsdTable fields={differences} compared />}
      <Text component="details" size="sm">
        <summary>All {count(msd.fields.length, 'field')}</summary>
        <MsdTable fields={msd.fields} compared={msd.identical !== null} />
      </Text>
    </Stack>
  );
}

export function Msds({ about = {} }: { about?: TestFilter }) {
  const sessionId = useSession().id;
  const writable = useWritable();
  const all = useQuery(queryOfAll('listMsds', { sessionId, query: { all: true } })).data ?? [];
  const standing = all.filter(({ withdrawnAt }) => !withdrawnAt);
  // An MSD that a person has paired with another test's still shows where it was pasted.
  const msds = all
    .filter((msd) => [msd, msd.sent, msd.received].some((of) => of && isAbout(of, about)))
    .toReversed();
  const halfTyped = Object.values(useDrafts(about)).some(([text]) => text.trim());
  const unsent = useUnsent('addMsd', sessionId).some(({ body }) => isAbout(body, about));
  return (
    <Card
      title="MSD"
      about={msds.length === 0 && 'Compare what was sent with what was received, field by field.'}
      actions={
        <>
          {unsent && <NotSentYet />}
          {halfTyped && <Badge color="gray">Draft kept</Badge>}
          <DialogButton label="Paste an MSD" size="lg" button={{ size: 'xs', disabled: !writable }}>
            <PasteForm about={about} />
          </DialogButton>
        </>
      }
    >
      {msds
        .filter(({ withdrawnAt }) => !withdrawnAt)
        .map((msd) => (
          <Comparison
            key={(msd.sent ?? msd.received)?.id}
            msd={msd}
            place={placeOf(msd, about)}
            among={standing}
          />
        ))}
      {msds
        .filter(({ withdrawnAt }) => withdrawnAt)
        .map((msd) => (
          <Sides key={msd.id} msd={msd} />
        ))}
    </Card>
  );
}
