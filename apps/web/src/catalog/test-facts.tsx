import { Badge, Stack, Text } from '@mantine/core';
import {
  type CatalogDocument,
  type CatalogGroup,
  ORIGIN_WORDING,
  originOf,
  type TestDescription,
  type TestStep,
} from '#catalog';
import { dotted } from '../ui/words';
import { Configuration } from './configuration';

export const groupName = ({ title, mandatory }: CatalogGroup) => (mandatory ? `${title} (mandatory)` : title);

export const describeStep = ({ side, type, decisive, repeatFrom }: TestStep) =>
  dotted(
    side === 'both' ? 'Both sides' : side,
    type,
    decisive && 'a failure gives NO',
    repeatFrom !== undefined && `may repeat from step ${repeatFrom}`,
  );

const ORIGIN_MARKS = { changed: 'Changed by the organiser', added: 'Written by the organiser' };

/** For a list. `OriginNote` says it in full. */
export function OriginBadge({ test }: { test: TestDescription }) {
  const origin = originOf(test);
  return origin !== 'standard' && <Badge color="yellow">{ORIGIN_MARKS[origin]}</Badge>;
}

export function OriginNote({ test }: { test: TestDescription }) {
  const origin = originOf(test);
  return (
    origin !== 'standard' && (
      <Text size="sm" c="yellow.8" fw={550}>
        {ORIGIN_WORDING[origin]}.
      </Text>
    )
  );
}

/** What a test is for, how it is set up, and what it rests on. */
export function TestFacts({ catalog, test }: { catalog: CatalogDocument; test: TestDescription }) {
  const configuration = catalog.configurations.find(({ id }) => id === test.configuration);
  const fact = (label: string, text: string) =>
    text && (
      <Text size="sm">
        <b>{label}:</b> {text}
      </Text>
    );
  return (
    <Stack gap={4} mt={4}>
      {fact('Objective', test.objective)}
      {configuration && <Configuration of={configuration} />}
      {fact('Applies with', test.applicability.join(' AND '))}
      {fact('References', test.references.join('; '))}
      {fact('From', dotted(catalog.standard, test.clause && `clause ${test.clause}`, catalog.version))}
    </Stack>
  );
}
