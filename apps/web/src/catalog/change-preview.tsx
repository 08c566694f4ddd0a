import { Alert, Text } from '@mantine/core';
import type { CatalogPreview } from '#contract';
import { Lines } from '../ui/problem';
import { count, dotted } from '../ui/words';
import { Differences } from './differences';

export function ChangePreview({ preview }: { preview: CatalogPreview }) {
  const { differences, technologies, byHand, devices, runsKept, sessions } = preview;
  const kept = runsKept.finished + runsKept.underWay;
  const effects = [
    `The event's technologies: ${technologies.join(', ')}.`,
    kept > 0 &&
      `Attempts that keep the steps they began with: ${runsKept.finished} finished, ${runsKept.underWay} under way.`,
    sessions.following > 0 && `The change reaches the sheets of ${count(sessions.following, 'session')}.`,
    sessions.kept > 0 && `${count(sessions.kept, 'session')} with an approval or a ruling will not change.`,
  ];
  return (
    <>
      <div>
        <Text size="sm" fw={600}>
          {differences.length > 0 ? 'What changes' : 'No test, IFS item or rule changes.'}
        </Text>
        <Differences of={differences} />
      </div>
      <div>
        <Text size="sm" fw={600}>
          What it means
        </Text>
        <Lines lines={effects.filter((line) => line !== false)} />
      </div>
      {byHand.length > 0 && (
        <Text component="details" size="sm" open={byHand.length <= 3}>
          <summary>{count(byHand.length, 'test is', 'tests are')} run by hand</summary>
          <Lines lines={byHand.map(({ testId, why }) => `${testId}: ${why}`)} />
        </Text>
      )}
      {devices.length > 0 && (
        <Alert
          color="yellow"
          role="note"
          title={`${count(devices.length, 'device needs its', 'devices need their')} owner to act`}
        >
          <Lines
            lines={devices.map(({ name, unanswered, noTechnology }) =>
              dotted(
                name,
                noTechnology && "has none of the event's technologies",
                unanswered.length > 0 && `${count(unanswered.length, 'IFS item')} to answer`,
              ),
            )}
          />
        </Alert>
      )}
    </>
  );
}
