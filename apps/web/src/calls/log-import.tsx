import { Alert, Badge, Group, Text } from '@mantine/core';
import { useState } from 'react';
import {
  ApiError,
  callLogAmbiguity,
  type RequestOf,
  type ResponseOf,
  routes,
  type Technology,
  urlOf,
} from '#contract';
import { api } from '../api/client';
import { useAll } from '../api/queries';
import { KpiList } from '../kpi/kpi-list';
import { useSession } from '../session/context';
import { useWritable } from '../session/lock';
import { ActionButton, SMALL, UploadButton } from '../ui/action-button';
import { BlankForms, TABLE_FILES } from '../ui/blank-forms';
import { Dialog, Form } from '../ui/form';
import { Cells, DataTable, Row, Rows } from '../ui/lists';
import { Lines } from '../ui/problem';
import { count, dotted } from '../ui/words';
import { CALL_KINDS, describeCall } from './call-words';

type Options = RequestOf<'previewCallLog'>['query'];

/** A file that has been read, or that can be read in several ways. */
interface Reading {
  file: File;
  options: Options;
  preview?: ResponseOf<'previewCallLog'>;
  question?: { message: string; option: string; choices: string[] };
}

const CHOICES: Record<string, string> = { dmy: 'Day first', mdy: 'Month first' };

function Preview({
  preview: { count: rows, known, notices, first, kpis },
}: Required<Pick<Reading, 'preview'>>) {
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

export function LogImport({ technology }: { technology: Technology }) {
  const sessionId = useSession().id;
  const imports = useAll('listCallImports', { sessionId }).filter((of) => of.technology === technology);
  const writable = useWritable();
  const [reading, setReading] = useState<Reading>();

  async function read(file: File, options: Options = {}) {
    try {
      setReading({
        file,
        options,
        preview: await api.previewCallLog({ sessionId, technology, query: options, file }),
      });
    } catch (error) {
      if (!(error instanceof ApiError) || error.problem.code !== 'ambiguous') throw error;
      setReading({
        file,
        options,
        question: { ...callLogAmbiguity.parse(error.problem.current), message: error.problem.message },
      });
    }
  }

  return (
    <>
      <Group gap="sm">
        <UploadButton
          size="xs"
          local
          label="Import a call log"
          disabled={!writable}
          accept={TABLE_FILES}
          limit={routes.previewCallLog.upload}
          run={(file) => read(file)}
        />
        <BlankForms urlFor={(format) => urlOf('getCallLogTemplate', { query: { format } })} />
      </Group>
      {imports.length > 0 && (
        <Rows>
          {imports.map(({ id, name, added, author, withdrawnAt }) => (
            <Row key={id} title={name} about={dotted(count(added, 'call'), author)}>
              {withdrawnAt ? (
                <Badge color="gray">Withdrawn</Badge>
              ) : (
                <ActionButton
                  {...SMALL}
                  color="red"
                  label="Withdraw"
                  confirm={`The calls of ${name} stop counting.`}
                  run={() => api.withdrawCallImport({ sessionId, importId: id, body: {} })}
                />
              )}
            </Row>
          ))}
        </Rows>
      )}
      <Dialog
        opened={reading !== undefined}
        onClose={() => setReading(undefined)}
        title={reading?.file.name ?? ''}
        size="xl"
      >
        {reading?.question && (
          <Alert color="yellow" title={reading.question.message}>
            <Group gap="xs">
              {reading.question.choices.map((choice) => (
                <ActionButton
                  key={choice}
                  local
                  label={CHOICES[choice] ?? choice}
                  run={() => read(reading.file, { ...reading.options, [reading.question!.option]: choice })}
                />
              ))}
            </Group>
          </Alert>
        )}
        {reading?.preview && (
          <Form
            submit={`Import ${count(reading.preview.count - reading.preview.known, 'call')} to ${technology}`}
            disabled={reading.preview.count === reading.preview.known}
            onSubmit={() =>
              api.importCallLog({
                sessionId,
                technology,
                file: reading.file,
                query: { ...reading.options, name: reading.file.name },
              })
            }
          >
            <Preview preview={reading.preview} />
          </Form>
        )}
      </Dialog>
    </>
  );
}
