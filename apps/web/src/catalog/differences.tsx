import { Text } from '@mantine/core';
import { type CatalogDifference, describeDifference } from '#catalog';
import { Lines } from '../ui/problem';

/** The first few, with the rest folded away. */
export function Differences({ of, most = 12 }: { of: readonly CatalogDifference[]; most?: number }) {
  const lines = of.map(describeDifference);
  return (
    <div>
      <Lines lines={lines.slice(0, most)} />
      {lines.length > most && (
        <Text component="details" size="sm">
          <summary>{lines.length - most} more</summary>
          <Lines lines={lines.slice(most)} />
        </Text>
      )}
    </div>
  );
}
