import { Alert, Button, Code, Group, Loader, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReportStanding } from '#contract';
import { queryOf } from '../api/queries';
import { Problem } from '../ui/problem';
import { standingText } from './verification-result';

const DIGITS = 64;

/** People paste a hash with the spaces and line breaks of a page, or the whole link. */
const digitsIn = (typed: string) =>
  typed
    .replace(/\s/g, '')
    .replace(/^.*[?&]hash=|&.*$/g, '')
    .toLowerCase();

function faultOf(digits: string): string | undefined {
  if (/[^0-9a-f]/.test(digits)) return 'A hash has only the digits 0 to 9 and the letters a to f.';
  return digits.length === DIGITS
    ? undefined
    : `A hash has ${DIGITS} characters, and this has ${digits.length}.`;
}

function findingOf({ status, reopened }: ReportStanding) {
  if (status === 'revoked') return { title: 'Revoked', color: 'red' };
  if (status === 'replaced') return { title: 'Replaced', color: 'yellow' };
  if (status === 'unknown') return { title: 'Not on record', color: 'yellow' };
  // Never green: anyone can print a good hash on a changed report.
  return reopened
    ? { title: 'Under review', color: 'yellow' }
    : { title: 'On record and current', color: 'blue' };
}

export function StatusByHash({ hash: given }: { hash: string }) {
  const hash = digitsIn(given);
  const fault = faultOf(hash);
  // No answer is kept: an old one may say "current" of a revoked report.
  const { data, error, isFetching } = useQuery({
    ...queryOf('getReportStatus', { hash }),
    enabled: !fault,
    gcTime: 0,
    networkMode: 'always',
  });
  if (fault || error) return <Problem error={fault ? `This link names no report. ${fault}` : error} />;
  if (!data || isFetching) return <Loader aria-label="Loading" />;
  return (
    <Alert {...findingOf(data)} styles={{ title: { fontSize: 18 } }}>
      <Code display="block" mb="xs" style={{ overflowWrap: 'anywhere' }}>
        {hash}
      </Code>
      {standingText(data)}{' '}
      {data.status === 'current' &&
        'A hash does not show that your copy is unchanged: for that, check the file itself.'}
    </Alert>
  );
}

export function HashForm({ hash, onCheck }: { hash: string; onCheck: (hash: string) => void }) {
  const client = useQueryClient();
  const [typed, setTyped] = useInputState(hash);
  const [fault, setFault] = useState<string>();
  function submit() {
    const digits = digitsIn(typed);
    setFault(faultOf(digits));
    if (faultOf(digits)) return;
    onCheck(digits);
    void client.invalidateQueries({ queryKey: queryOf('getReportStatus', { hash: digits }).queryKey });
    scrollTo(0, 0);
  }
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <TextInput
        label="Or give its hash"
        description="It is at the foot of each page of the PDF."
        autoComplete="off"
        autoCapitalize="none"
        spellCheck={false}
        value={typed}
        onChange={setTyped}
        error={fault}
      />
      <Group mt="xs">
        <Button type="submit" variant="default">
          Check the hash
        </Button>
      </Group>
    </form>
  );
}
