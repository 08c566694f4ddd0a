import { Alert, Badge, Group } from '@mantine/core';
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
import { useInlineProblem } from '../evidence/use-inline-problem';
import { WithdrawButton } from '../evidence/withdrawal';
import { changeSession } from '../session/consent';
import { useSession } from '../session/context';
import { useWritable } from '../session/lock';
import { ActionButton, checkSize, UploadButton } from '../ui/action-button';
import { BlankForms, TABLE_FILES } from '../ui/blank-forms';
import { Dialog } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Problem } from '../ui/problem';
import { count, dotted } from '../ui/words';
import { ImportForm } from './import-form';

type Options = RequestOf<'previewCallLog'>['query'];

/** A file that has been read, or that can be read in several ways. */
interface Reading {
  file: File;
  options: Options;
  preview?: ResponseOf<'previewCallLog'>;
  question?: { message: string; option: string; choices: string[] };
}

const CHOICES: Record<string, string> = { dmy: 'Day first', mdy: 'Month first' };

export function LogImport({ technology }: { technology: Technology }) {
  const sessionId = useSession().id;
  const imports = useAll('listCallImports', { sessionId }).filter((of) => of.technology === technology);
  const writable = useWritable();
  const [reading, setReading] = useState<Reading>();
  const [problem, attempt] = useInlineProblem();

  async function read(file: File, options: Options = {}) {
    checkSize(file, routes.previewCallLog.upload);
    try {
      setReading({
        file,
        options,
        preview: await api.previewCallLog({ sessionId, technology, query: options, file }),
      });
    } catch (error) {
      setReading(undefined);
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
          limit={Infinity}
          run={(file) => attempt(() => read(file))}
        />
        <BlankForms urlFor={(format) => urlOf('getCallLogTemplate', { query: { format } })} />
      </Group>
      <Problem error={problem} />
      {imports.length > 0 && (
        <Rows>
          {imports.map(({ id, name, added, testId, author, withdrawnAt }) => (
            <Row key={id} title={name} about={dotted(count(added, 'call'), testId, author)}>
              {withdrawnAt ? (
                <Badge color="gray">Withdrawn</Badge>
              ) : (
                <WithdrawButton
                  what={name}
                  run={(body) => changeSession('withdrawCallImport', { sessionId, importId: id, body })}
                >
                  Its calls stop counting, and stay on record.
                </WithdrawButton>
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
                  run={() =>
                    attempt(() =>
                      read(reading.file, { ...reading.options, [reading.question!.option]: choice }),
                    )
                  }
                />
              ))}
            </Group>
          </Alert>
        )}
        {reading?.preview && <ImportForm {...reading} preview={reading.preview} technology={technology} />}
      </Dialog>
    </>
  );
}
