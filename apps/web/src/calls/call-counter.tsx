import {
  Button,
  Checkbox,
  Group,
  NativeSelect,
  NumberInput,
  SegmentedControl,
  SimpleGrid,
  Text,
} from '@mantine/core';
import { useForm } from '@mantine/form';
import { IconCheck, IconStopwatch } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { KpiNumber } from '#catalog';
import type { Technology } from '#contract';
import { type CallKind, type CallRecord, type MsdOutcome } from '#kpi';
import { newKey } from '../api/client';
import { clockSkew, serviceTime } from '../api/connection';
import { queryOf } from '../api/queries';
import { useNow } from '../event/time';
import { post, useOutbox } from '../outbox/outbox';
import { useSession } from '../session/context';
import { KeyButton } from '../session/key-button';
import { DialogButton, Form } from '../ui/form';
import { notifyProblem } from '../ui/problem';
import { count, dotted } from '../ui/words';
import { CALL_KINDS, describeCall } from './call-words';

const KIND_OF: Partial<Record<KpiNumber, CallKind>> = { 2: 'callback', 4: 'resend' };

function Elapsed({ since }: { since: number }) {
  return `${Math.max(0, (useNow(100) - clockSkew.get() - since) / 1000).toFixed(1)} s`;
}

function useStopwatch() {
  const [{ since, seconds }, set] = useState<{ since?: number; seconds?: number }>({});
  const read = () => (since === undefined ? (seconds ?? null) : (Date.now() - since) / 1000);
  return {
    since,
    seconds,
    read,
    reset: () => set({}),
    toggle: () => set(since === undefined ? { since: Date.now() } : { seconds: read()! }),
  };
}

function OtherOutcome({ kind, add }: { kind: CallKind; add: (call: Partial<CallRecord>) => void }) {
  const form = useForm({
    initialValues: {
      voice: true,
      msd: 'ok' as MsdOutcome,
      blocked: '' as number | '',
      msdAfter: '' as number | '',
    },
  });
  const { voice, msd, blocked, msdAfter } = form.values;
  const call = {
    voice,
    ...(kind !== 'callback' && { msd }),
    ...(blocked !== '' && { blockedSeconds: Number(blocked) }),
    ...(msdAfter !== '' && { msdSeconds: Number(msdAfter) }),
  };
  return (
    <Form local submit="Count the call" onSubmit={() => add(call)}>
      <Checkbox label="Voice both ways" {...form.getInputProps('voice', { type: 'checkbox' })} />
      {kind !== 'callback' && (
        <NativeSelect
          label="MSD"
          data={[
            { value: 'ok', label: 'Good' },
            { value: 'faulty', label: 'Faulty' },
            { value: 'none', label: 'None' },
          ]}
          {...form.getInputProps('msd')}
        />
      )}
      <SimpleGrid cols={2}>
        <NumberInput label="Voice blocked, s" min={0} max={3600} {...form.getInputProps('blocked')} />
        <NumberInput label="MSD received after, s" min={0} max={3600} {...form.getInputProps('msdAfter')} />
      </SimpleGrid>
    </Form>
  );
}

interface Props {
  technology: Technology;
  /** The performance test that the calls are made for, if any. */
  test?: { id: string; kpi?: KpiNumber; attempt: number };
}

/** One tap for each call, with a stopwatch for the time that voice is blocked. */
export function CallCounter({ technology, test }: Props) {
  const { id: sessionId, devices } = useSession();
  const vehicles = devices.filter(({ role }) => role === 'IVS');
  const [kind, setKind] = useState<CallKind>((test?.kpi && KIND_OF[test.kpi]) ?? 'ecall');
  const [ivsId, setIvsId] = useState(vehicles[0].id);
  const watch = useStopwatch();
  const stored = useQuery(
    queryOf('listSessionCalls', { sessionId, query: { technology, testId: test?.id, limit: 1 } }),
  ).data;
  const unsent = useOutbox().flatMap(({ route, request, refusal }) =>
    route === 'addCall' &&
    !refusal &&
    request.sessionId === sessionId &&
    request.technology === technology &&
    (!test || request.body.testId === test.id)
      ? request.body
      : [],
  );
  const last = (unsent.at(-1) as CallRecord | undefined) ?? stored?.items[0];

  function add(outcome: Partial<CallRecord>) {
    const msd = kind === 'callback' ? null : 'ok';
    const call: CallRecord = {
      kind,
      established: true,
      voice: true,
      msd,
      blockedSeconds: kind === 'ecall' ? watch.read() : null,
      ...outcome,
    };
    const body = {
      ...call,
      key: newKey(),
      ivsId,
      testId: test?.id,
      attempt: test?.attempt,
      time: serviceTime().toISOString(),
    };
    try {
      post(
        { route: 'addCall', request: { sessionId, technology, body } },
        dotted(CALL_KINDS[kind], describeCall(call)),
      );
      watch.reset();
    } catch (error) {
      notifyProblem(error);
    }
  }
  const failure = (label: string, outcome: Partial<CallRecord>) => (
    <Button variant="default" px="sm" onClick={() => add(outcome)}>
      {label}
    </Button>
  );

  return (
    <>
      <Group justify="space-between" gap="xs">
        <div role="status">
          <Text fz={24} fw={650} lh={1.2}>
            {count((stored?.total ?? 0) + unsent.length, 'call')}
          </Text>
          <Text size="xs" c="dimmed">
            {dotted(
              last ? `Last: ${describeCall(last)}` : 'Tap once after each call.',
              unsent.length > 0 && `${unsent.length} not sent yet`,
            )}
          </Text>
        </div>
        <Group gap="xs">
          {vehicles.length > 1 && (
            <NativeSelect
              size="xs"
              aria-label="IVS"
              value={ivsId}
              onChange={(event) => setIvsId(event.target.value)}
              data={vehicles.map(({ id, name }) => ({ value: id, label: name }))}
            />
          )}
          <SegmentedControl
            size="xs"
            aria-label="Kind of call"
            value={kind}
            onChange={(value) => setKind(value as CallKind)}
            data={Object.entries(CALL_KINDS).map(([value, label]) => ({ value, label }))}
          />
        </Group>
      </Group>
      <Group gap="xs">
        <KeyButton
          letter="G"
          size="lg"
          variant="filled"
          color="green"
          leftSection={<IconCheck size={20} />}
          onPress={() => add({})}
        >
          Good call
        </KeyButton>
        {kind === 'ecall' && (
          <KeyButton
            letter="T"
            size="lg"
            miw={240}
            leftSection={<IconStopwatch size={20} />}
            onPress={watch.toggle}
          >
            {watch.since === undefined ? (
              watch.seconds === undefined ? (
                'Time the blocking'
              ) : (
                `Blocked ${watch.seconds.toFixed(1)} s`
              )
            ) : (
              <span>
                Stop at voice: <Elapsed since={watch.since} />
              </span>
            )}
          </KeyButton>
        )}
      </Group>
      <Group gap="xs">
        {failure('No voice', { voice: false })}
        {kind !== 'callback' && failure('MSD faulty', { msd: 'faulty' })}
        {kind !== 'callback' && failure('No MSD', { msd: 'none' })}
        {failure('Not established', { established: false, voice: false, msd: null, blockedSeconds: null })}
        <DialogButton label="Other…" button={{ px: 'sm' }} title="A call that was established">
          <OtherOutcome kind={kind} add={add} />
        </DialogButton>
      </Group>
    </>
  );
}
