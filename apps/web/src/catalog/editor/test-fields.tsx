import { Checkbox, Group, NativeSelect, SimpleGrid, Text, Textarea, TextInput } from '@mantine/core';
import { type ChangeEvent, useMemo } from 'react';
import type { CatalogDocument } from '#catalog';
import { useEvent } from '../../event/context';
import { Card } from '../../ui/page';
import { Lines } from '../../ui/problem';
import { groupName } from '../test-facts';
import type { TestDraft } from './draft';
import { SettingFields } from './kit-fields';
import { StepFields } from './step-fields';
import { vocabularyOf } from './vocabulary';

type TextField = {
  [Name in keyof TestDraft]: TestDraft[Name] extends string ? Name : never;
}[keyof TestDraft];

type Option = { value: string; label: string };

export function TestFields({
  catalog,
  draft,
  onChange,
}: {
  catalog: CatalogDocument;
  draft: TestDraft;
  onChange: (change: Partial<TestDraft>) => void;
}) {
  const { uses } = useEvent().catalogs;
  const vocabulary = useMemo(() => vocabularyOf(catalog.kit), [catalog.kit]);
  const field = (name: TextField) => ({
    value: draft[name],
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement>) =>
      onChange({ [name]: target.value }),
  });
  /** A value that this catalogue lacks stays in sight, beside the fault that names it. */
  const select = (name: TextField, options: Option[]) => ({
    ...field(name),
    data: options.some(({ value }) => value === draft[name]) ? options : [draft[name], ...options],
  });
  const none = { value: '', label: 'None' };
  return (
    <>
      <Card title="Description">
        {!draft.base && uses.length > 1 && (
          <NativeSelect
            label="Catalogue"
            {...select(
              'catalogName',
              uses.map((of) => ({ value: of.catalog.name, label: of.catalog.version })),
            )}
          />
        )}
        <SimpleGrid cols={{ base: 1, xs: 3 }}>
          <TextInput
            label="Id"
            required
            readOnly={draft.base !== null}
            variant={draft.base ? 'filled' : 'default'}
            {...field('id')}
          />
          <NativeSelect
            label="Group"
            {...select(
              'group',
              catalog.groups.map((of) => ({ value: of.id, label: groupName(of) })),
            )}
          />
          <TextInput label="Clause" {...field('clause')} />
        </SimpleGrid>
        <TextInput label="Title" required {...field('title')} />
        <Textarea label="Objective" autosize {...field('objective')} />
        <NativeSelect
          label="Configuration"
          {...select('configuration', [
            none,
            ...catalog.configurations.map(({ id, title }) => ({ value: id, label: `${id}: ${title}` })),
          ])}
        />
        <Textarea
          label="Pre-test conditions"
          description="One on each line."
          autosize
          {...field('preconditions')}
        />
        <Textarea
          label="Applies with"
          description="Each line must hold: an IFS id, or ids joined with AND, OR, NOT and brackets. Empty, it always applies."
          autosize
          {...field('applicability')}
        />
        <Text component="details" size="sm">
          <summary>The IFS ids</summary>
          <Lines lines={catalog.ifsItems.map(({ id, role, title }) => `${id} (${role}): ${title}`)} />
        </Text>
        <Textarea label="References" description="One on each line." autosize {...field('references')} />
        {catalog.kpis.length > 0 && (
          <SimpleGrid cols={{ base: 1, xs: 2 }}>
            <NativeSelect
              label="KPI that its last check grades"
              {...select('kpi', [
                none,
                ...catalog.kpis.map(({ kpi, title }) => ({
                  value: String(kpi),
                  label: `KPI ${kpi}: ${title}`,
                })),
              ])}
            />
            {draft.kpi && (
              <NativeSelect
                label="Worst grade that passes"
                {...select('leastGrade', [
                  { value: draft.base?.leastGrade === 'Basic' ? 'Basic' : '', label: 'Basic' },
                  ...['Standard', 'High Quality'].map((value) => ({ value, label: value })),
                ])}
              />
            )}
          </SimpleGrid>
        )}
        <Checkbox
          label="Needs more than one IVS at once"
          checked={draft.parallel}
          onChange={({ target }) => onChange({ parallel: target.checked })}
        />
        {vocabulary && (
          <Text component="details" size="sm">
            <summary>The pre-test conditions as simulator settings</summary>
            <Group gap="xs" mt="xs">
              <SettingFields
                settings={vocabulary.setup}
                values={draft.setup}
                onChange={(setup) => onChange({ setup })}
              />
            </Group>
          </Text>
        )}
      </Card>
      <Card
        title="Steps"
        about={
          vocabulary && 'The simulators play a test in which every step has an action or an observation.'
        }
      >
        <StepFields steps={draft.steps} vocabulary={vocabulary} onChange={(steps) => onChange({ steps })} />
      </Card>
    </>
  );
}
