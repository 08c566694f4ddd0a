import { Button, Group, NativeSelect, SegmentedControl, Text } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { KpiNumber } from '#catalog';
import type { Technology } from '#contract';
import { bearerOfTechnology, type CallKind, type CallRecord, countsFor } from '#kpi';
import { newKey } from '../api/client';
import { serviceTime } from '../api/connection';
import { queryOf } from '../api/queries';
import { useEvent } from '../event/context';
import { post, useUnsent } from '../outbox/outbox';
import { useSession } from '../session/context';
import { KeyButton } from '../session/key-button';
import { DialogButton } from '../ui/form';
import { notifyProblem } from '../ui/problem';
import { count, dotted } from '../ui/words';
import { CALL_KINDS, describeCall } from './call-words';
import { useGradedCalls } from './graded-calls';
import { OtherOutcome } from './other-outcome';
import { Stopwatch, useStopwatch } from './stopwatch';

const KIND_OF: Partial<Record<KpiNumber, CallKind>> = { 2: 'callback', 4: 'resend' };

interface Props {
  technology: Technology;
  /** The test that the calls are made for, if any. */
  test?: { id: string; kpi?: KpiNumber; attempt: number };
}

/** One tap for each call, with a stopwatch for the time that voice is blocked. */
export function CallCounter({ technology, test }: Props) {
  const { id: sessionId, devices } = useSession();
  const vehicles = devices.filter(({ role }) => role === 'IVS');
  const [kind, setKind] = useState<CallKind>((test?.kpi && KIND_OF[test.kpi]) ?? 'ecall');
  const [ivsId, setIvsId] = useState(vehicles[0].id);
  const watch = useStopwatch();
  // An MSD in SIP blocks no speech.
  const timed = bearerOfTechnology(useEvent().catalogs, technology) === 'in-band';
  const stored = useQuery(
    queryOf('listSessionCalls', { sessionId, query: { technology, testId: test?.id, limit: 1 } }),
  ).data;
  const unsent = useUnsent('addCall', sessionId)
    .filter((request) => request.technology === technology && (!test || request.body.testId === test.id))
    .map(({ body }) => body);
  const last = (unsent.at(-1) as CallRecord | undefined) ?? stored?.items[0];
  // A KPI test shows the calls that its grade is made of, wherever on the sheet they were recorded.
  const kpi = test?.kpi;
  const graded = useGradedCalls(technology, kpi);
  const counts = (call: CallRecord) => !kpi || countsFor(kpi, call);
  const total = kpi ? graded?.n : stored?.total;
  const waiting = (unsent as CallRecord[]).filter(counts).length;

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
            {total === undefined
              ? 'Total not known'
              : `${count(total + waiting, 'call')}${kpi ? ` for KPI ${kpi}` : ''}`}
          </Text>
          <Text size="xs" c="dimmed">
            {dotted(
              last ? `Last: ${describeCall(last)}` : 'Tap once after each call.',
              last && !counts(last) && `it does not count for KPI ${kpi}`,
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
        {timed && kind === 'ecall' && <Stopwatch {...watch} />}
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
