import { Button, Group, Stack, Text } from '@mantine/core';
import type { Fault, RunSummary } from '#contract';
import { useEvent } from '../event/context';
import { notifyProblem } from '../ui/problem';
import { useAction } from '../ui/use-action';
import { dotted } from '../ui/words';
import { changeSession } from './consent';
import { useSession } from './context';

export const FAULTS: Record<Fault, string> = {
  IVS: 'IVS',
  PSAP: 'PSAP',
  network: 'Network',
  testbed: 'Test bed',
  unclear: 'Unclear',
};

export const describeFault = ({ fault }: RunSummary) =>
  fault ? `Fault, as agreed: ${FAULTS[fault]}` : 'Fault not agreed';

/** Under a NO: what each company says, and the buttons for mine. */
export function WhoseFault({ run, writable }: { run: RunSummary; writable: boolean }) {
  const { company } = useEvent();
  const { devices, faultClaims = [] } = useSession();
  const { id, sessionId, technology, testId, attempt, length } = run;
  const saidBy = (companyId?: string) =>
    faultClaims.find((of) => of.runId === id && of.length === length && of.companyId === companyId)?.fault;
  const companies = new Map(
    devices.flatMap((of) => (of.company ? [[of.company.id, of.company.name] as const] : [])),
  );
  const mine = saidBy(company?.id);
  const claim = useAction(
    (fault: Fault | null) =>
      changeSession('claimFault', { sessionId, technology, testId, body: { attempt, length, fault } }),
    { onError: notifyProblem },
  );
  const words = [...companies].map(([companyId, name]) => {
    const fault = saidBy(companyId);
    return fault ? `${name} says: ${FAULTS[fault]}` : `${name} has not said`;
  });
  return (
    <Stack gap={6} role="group" aria-label="Whose fault was it?">
      <div role="status">
        <Text size="sm" fw={600}>
          {run.fault ? describeFault(run) : 'Whose fault was it? The report says so once all agree.'}
        </Text>
        <Text size="sm" c="dimmed">
          {dotted(...words)}
        </Text>
      </div>
      {company && writable && (
        <Group gap={6}>
          {(Object.keys(FAULTS) as Fault[]).map((fault) => (
            <Button
              key={fault}
              size="xs"
              variant={fault === mine ? 'filled' : 'default'}
              aria-pressed={fault === mine}
              onClick={() => claim.start(fault)}
            >
              {FAULTS[fault]}
            </Button>
          ))}
          {mine && (
            <Button size="xs" variant="subtle" onClick={() => claim.start(null)}>
              Take mine back
            </Button>
          )}
        </Group>
      )}
    </Stack>
  );
}
