import { Text } from '@mantine/core';
import { type CatalogDifference, describeDifference } from '#catalog';
import { Lines } from '../ui/problem';

const SHOWN = 12;

/** The first few, with the rest folded away. */
export function Differences({ of }: { of: readonly CatalogDifference[] }) {
  const lines = of.map(describeDifference);
  return (
    <div>
      <Lines lines={lines.slice(0, SHOWN)} />
      {lines.length > SHOWN && (
        <Text component="details" size="sm">
          <summary>{lines.length - SHOWN} more</summary>
          <Lines lines={lines.slice(SHOWN)} />
        </Text>
      )}
    </div>
  );
}
