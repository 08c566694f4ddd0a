import { Text } from '@mantine/core';
import type { RecordingAnalysis } from '#contract';

/** The transfers in SIP and in band in order of time, and then what belongs to none of them. */
export function Diagnosis({ analysis: { calls, diagnosis } }: { analysis: RecordingAnalysis }) {
  const transfers = calls
    .flatMap(({ transfers, sip }, index) =>
      [...(sip?.transfers ?? []), ...transfers].map(({ at, diagnosis }) => ({
        at,
        diagnosis,
        place: `${calls.length > 1 ? `Call ${index + 1}, at` : 'At'} ${at.toFixed(2)} s`,
      })),
    )
    .sort((a, b) => a.at - b.at);
  const told = new Set(transfers.map(({ diagnosis }) => diagnosis));
  return (
    <>
      {transfers.map(({ place, diagnosis }, index) => (
        <Text key={index}>
          {transfers.length > 1 && <b>{place}: </b>}
          {diagnosis}
        </Text>
      ))}
      {diagnosis
        .filter((text) => !told.has(text.replace(/^Call \d+: /, '')))
        .map((text, index) => (
          <Text key={index}>{text}</Text>
        ))}
    </>
  );
}
