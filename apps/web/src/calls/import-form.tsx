import { NativeSelect, Text } from '@mantine/core';
import { useState } from 'react';
import { takesCalls } from '#catalog';
import type { RequestOf, ResponseOf, Technology } from '#contract';
import { useEvent } from '../event/context';
import { KpiList } from '../kpi/kpi-list';
import { changeSession } from '../session/consent';
import { useSession } from '../session/context';
import { Form } from '../ui/form';
import { Cells, DataTable } from '../ui/lists';
import { Lines } from '../ui/problem';
import { useParam } from '../ui/use-param';
import { count } from '../ui/words';
import { CALL_KINDS, describeCall } from './call-words';

interface Props {
  technology: Technology;
  file: File;
  options: RequestOf<'previewCallLog'>['query'];
  preview: ResponseOf<'previewCallLog'>;
}

function Preview({ preview: { count: rows, known, notices, first, kpis } }: Pick<Props, 'preview'>) {
  return (
    <>
      <Text size="sm">
        The log has {count(rows, 'call')}.
        {known > 0 && ` The sheet has ${known} of them already, and they count once.`}
      </Text>
      <Lines lines={notices} />
      <DataTable label="The first calls" head={['Line', 'Time', 'Kind', 'Outcome']}>
        {first.slice(0, 5).map((call) => (
          <Cells key={call.line} cells={[call.line, call.time, CALL_KINDS[call.kind], describeCall(call)]} />
        ))}
      </DataTable>
      <KpiList results={kpis.filter(({ n }) => n > 0)} />
    </>
  );
}

export function ImportForm({ technology, file, options, preview }: Props) {
  const { catalogs } = useEvent();
  const { id: sessionId, sheets, devices } = useSession();
  const tests = (sheets.find((sheet) => sheet.technology === technology)?.tests ?? [])
    .flatMap(({ testId, applicable }) => (applicable && catalogs.find(testId, technology)?.test) || [])
    .filter(takesCalls);
  const vehicles = devices.filter(({ role }) => role === 'IVS');
  const [cameFrom] = useParam('testId');
  const [testId, setTestId] = useState(tests.find(({ id }) => id === cameFrom)?.id ?? '');
  const [ivsId, setIvsId] = useState('');
  const query = { ...options, name: file.name, testId: testId || undefined, ivsId: ivsId || undefined };
  return (
    <Form
      submit={`Import ${count(preview.count - preview.known, 'call')} to ${technology}`}
      disabled={preview.count === preview.known}
      onSubmit={() => changeSession('importCallLog', { sessionId, technology, file, query })}
    >
      <Preview preview={preview} />
      {tests.length > 0 && (
        <NativeSelect
          label="Made for"
          description="Either way they count for every KPI of the sheet. A test's calls stop counting when it is run again."
          data={[{ value: '', label: 'No particular test' }, ...tests.map(({ id }) => id)]}
          value={testId}
          onChange={(event) => setTestId(event.target.value)}
        />
      )}
      {vehicles.length > 1 && (
        <NativeSelect
          label="Made by"
          data={[
            { value: '', label: 'Any of the IVSs' },
            ...vehicles.map(({ id, name }) => ({ value: id, label: name })),
          ]}
          value={ivsId}
          onChange={(event) => setIvsId(event.target.value)}
        />
      )}
    </Form>
  );
}
