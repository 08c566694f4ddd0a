import { Anchor } from '@mantine/core';

export const TABLE_FILES = '.csv,.tsv,.txt,.xlsx';

/** Links to an empty table to fill in and import. */
export function BlankForms({ urlFor }: { urlFor: (format: 'xlsx' | 'csv') => string }) {
  return (['xlsx', 'csv'] as const).map((format) => (
    <Anchor key={format} size="sm" href={urlFor(format)} download>
      Blank {format}
    </Anchor>
  ));
}
