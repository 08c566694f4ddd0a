import { Alert, Group, Text } from '@mantine/core';
import { useState } from 'react';
import { type IfsAnswers, ifsItemsFor, testsOpenTo } from '#catalog';
import { type DeviceView, type ResponseOf, routes, urlOf } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { UploadButton } from '../ui/action-button';
import { BlankForms, TABLE_FILES } from '../ui/blank-forms';
import { Dialog, Form } from '../ui/form';
import { Cells, DataTable } from '../ui/lists';
import { Card } from '../ui/page';
import { Lines } from '../ui/problem';
import { count } from '../ui/words';

export const answerName = (answer?: string | null) =>
  ({ Y: 'Yes', N: 'No' })[answer ?? ''] ?? answer ?? 'No answer';

export function IfsImport({
  device,
  answers,
  onImport,
}: {
  device: DeviceView;
  answers: IfsAnswers;
  onImport: (answers: IfsAnswers) => void;
}) {
  const { catalogs, event } = useEvent();
  const [preview, setPreview] = useState<ResponseOf<'previewIfsFile'>>();
  const items = ifsItemsFor(catalogs.formFor(device.technologies), device.role);
  const changed = items.filter(({ id }) => preview?.answers[id] !== answers[id]);
  /** A device of both kinds may have a file for each. One says nothing against the other's answers. */
  function withOtherForms(read: ResponseOf<'previewIfsFile'>) {
    const form = catalogs.formFor(device.technologies);
    const untouched = catalogs.uses
      .map(({ catalog }) => catalog.ifsItems.map(({ id }) => id))
      .filter((ids) => !ids.some((id) => id in read.answers))
      .flat();
    const kept = items.filter(({ id }) => untouched.includes(id));
    if (kept.length === 0 || kept.length === items.length) return read;
    const merged = {
      ...Object.fromEntries(kept.flatMap(({ id }) => (answers[id] ? [[id, answers[id]]] : []))),
      ...read.answers,
    };
    return {
      ...read,
      answers: merged,
      tests: testsOpenTo(form, device.role, merged).filter((id) => event.testsInScope.includes(id)),
      problems: read.problems.filter(({ id }) => !kept.some((item) => item.id === id)),
      notices: [
        ...read.notices,
        `It has none of the ${kept.length} items of the other kind of eCall. Those stay as they are.`,
      ],
    };
  }
  return (
    <Card title="Have it as a file?" about="CSV or xlsx, laid out like the blank form.">
      <Group gap="sm">
        <UploadButton
          size="xs"
          local
          label="Import a file"
          accept={TABLE_FILES}
          limit={routes.previewIfsFile.upload}
          run={async (file) =>
            setPreview(withOtherForms(await api.previewIfsFile({ deviceId: device.id, file })))
          }
        />
        <BlankForms
          urlFor={(format) => urlOf('downloadDeviceIfsTemplate', { deviceId: device.id, query: { format } })}
        />
      </Group>
      <Dialog
        opened={preview !== undefined}
        onClose={() => setPreview(undefined)}
        title="What the file says"
        size="lg"
      >
        {preview && (
          <Form
            local
            submit="Use these answers"
            onSubmit={() =>
              onImport(
                Object.fromEntries(
                  Object.entries(preview.answers).filter(([id]) => items.some((item) => item.id === id)),
                ),
              )
            }
          >
            <Text size="sm">
              It changes {count(changed.length, 'answer')} and opens {count(preview.tests.length, 'test')}.
              Nothing is submitted yet.
            </Text>
            {preview.notices.length > 0 && <Lines lines={preview.notices} />}
            {preview.problems.length > 0 && (
              <Alert color="yellow" title="To put right before you submit">
                <Lines lines={preview.problems.map(({ message }) => message)} />
              </Alert>
            )}
            {changed.length > 0 && (
              <DataTable label="Changed answers" minWidth={280} head={['Item', 'Now', 'In the file']}>
                {changed.map(({ id, title }) => (
                  <Cells
                    key={id}
                    cells={[
                      `${title} (${id})`,
                      answerName(answers[id]),
                      <b key="new">{answerName(preview.answers[id])}</b>,
                    ]}
                  />
                ))}
              </DataTable>
            )}
          </Form>
        )}
      </Dialog>
    </Card>
  );
}
