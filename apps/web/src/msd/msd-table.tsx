import { Alert, Group, Text } from '@mantine/core';
import { IconEqualNot } from '@tabler/icons-react';
import type { MsdComparison } from '#msd';
import { Cells, DataTable } from '../ui/lists';
import { Lines } from '../ui/problem';

export const HEX_FIELD = {
  rows: 4,
  spellCheck: false,
  styles: { input: { fontFamily: 'var(--mantine-font-family-monospace)' } },
};

export function Findings({
  title,
  findings,
}: {
  title: string;
  findings: readonly { severity: string; message: string }[];
}) {
  if (findings.length === 0) return null;
  return (
    <Alert
      role="note"
      color={findings.some(({ severity }) => severity === 'invalid') ? 'red' : 'yellow'}
      title={title}
    >
      <Lines
        lines={findings.map(
          ({ severity, message }) => `${severity === 'invalid' ? 'Invalid' : 'Notice'}: ${message}`,
        )}
      />
    </Alert>
  );
}

/** With `compared`, both sides and a mark on each difference; otherwise the side that is known. */
export function MsdTable({ fields, compared }: { fields: readonly MsdComparison[]; compared: boolean }) {
  return (
    <DataTable label="MSD fields" head={compared ? ['Field', 'Sent', 'Received'] : ['Field', 'Value']}>
      {fields.map(({ path, label, sent, received, same }) => {
        const differs = compared && !same;
        const name = (
          <Group key="name" gap={6} wrap="nowrap">
            {differs && <IconEqualNot size={16} role="img" aria-label="Differs" style={{ flex: 'none' }} />}
            <Text span size="sm" c={differs ? 'red.8' : 'dimmed'} fw={differs ? 600 : undefined}>
              {label}
            </Text>
          </Group>
        );
        return (
          <Cells
            key={path}
            bg={differs ? 'red.0' : undefined}
            cells={compared ? [name, sent ?? 'absent', received ?? 'absent'] : [name, sent ?? received]}
          />
        );
      })}
    </DataTable>
  );
}
