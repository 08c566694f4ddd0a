import { Alert, Badge, Group, Stack, Text, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { IconCheck, IconX } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { MsdComparisonView } from '#contract';
import { parseHex } from '#msd';
import { newKey } from '../api/client';
import { queryOfAll } from '../api/queries';
import { useEvent } from '../event/context';
import { Findings, HEX_FIELD, MsdTable } from '../msd/msd-table';
import { post, useUnsent } from '../outbox/outbox';
import { NotSentYet } from '../outbox/unsent';
import { useSession } from '../session/context';
import { useWritable } from '../session/lock';
import { DialogButton, Form } from '../ui/form';
import { Card } from '../ui/page';
import { count, dotted } from '../ui/words';
import { isAbout, placeOf, type TestFilter } from './about';

const SIDES = ['sent', 'received'] as const;

function PasteForm({ about }: { about: TestFilter }) {
  const sessionId = useSession().id;
  const form = useForm({ initialValues: { sent: '', received: '' } });
  const [sent, received] = SIDES.map((side) => form.values[side].trim() || undefined);
  function send() {
    for (const hex of [sent, received]) if (hex) parseHex(hex);
    const label = dotted(sent && `MSD sent: ${sent}`, received && `MSD received: ${received}`);
    post(
      { route: 'addMsd', request: { sessionId, body: { key: newKey(), sent, received, ...about } } },
      label,
    );
  }
  return (
    <Form local submit="Decode and compare" disabled={!sent && !received} onSubmit={send}>
      <Text size="sm">Paste your side in hex. Your partner can paste the other.</Text>
      <Textarea {...HEX_FIELD} label="Sent by the IVS" data-autofocus {...form.getInputProps('sent')} />
      <Textarea {...HEX_FIELD} label="Received by the PSAP" {...form.getInputProps('received')} />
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

function Comparison({ msd, place }: { msd: MsdComparisonView; place: string }) {
  const { times } = useEvent();
  const differences = msd.identical === false ? msd.fields.filter(({ same }) => !same) : [];
  return (
    <Stack gap="xs">
      <Group gap="xs">
        <Match msd={msd} />
        <Text size="sm" c="dimmed">
          {dotted(place, msd.author, times.moment(msd.at))}
        </Text>
      </Group>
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
  const msds =
    useQuery(queryOfAll('listMsds', { sessionId })).data?.filter((msd) => isAbout(msd, about)) ?? [];
  const unsent = useUnsent('addMsd', sessionId).some(({ body }) => isAbout(body, about));
  return (
    <Card
      title="MSD"
      about={msds.length === 0 && 'Compare what was sent with what was received, field by field.'}
      actions={
        <>
          {unsent && <NotSentYet />}
          <DialogButton label="Paste an MSD" size="lg" button={{ size: 'xs', disabled: !writable }}>
            <PasteForm about={about} />
          </DialogButton>
        </>
      }
    >
      {msds.toReversed().map((msd) => (
        <Comparison key={msd.id} msd={msd} place={placeOf(msd, about)} />
      ))}
    </Card>
  );
}
