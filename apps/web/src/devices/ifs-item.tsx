import { Badge, Group, Radio, Text } from '@mantine/core';
import type { IfsAnswer, IfsItem } from '#catalog';
import { useEvent } from '../event/context';
import { Row } from '../ui/lists';
import { count } from '../ui/words';

const statusName = (status: string) =>
  status === 'm' ? 'Mandatory' : status === 'o' ? 'Optional' : 'At least one of these';

interface Props {
  item: IfsItem;
  answer: IfsAnswer | undefined;
  problem?: string;
  onAnswer: (answer: IfsAnswer) => void;
}

export function IfsRow({ item: { id, title, explanation, status }, answer, problem, onAnswer }: Props) {
  const { catalog, event } = useEvent();
  const opens = catalog.tests.filter(
    (test) => test.applicability.includes(id) && event.testsInScope.includes(test.id),
  );
  const heading = (
    <Group gap={8}>
      {title}
      <Badge color={status === 'o' ? 'gray' : 'blue'}>{statusName(status)}</Badge>
    </Group>
  );
  const about = (
    <>
      {explanation}
      {opens.length > 0 ? (
        <Text component="details" size="xs" mt={2}>
          <summary>
            {id} · {answer === 'N' ? 'No closes' : 'Yes opens'} {count(opens.length, 'test')}
          </summary>
          {opens.map((test) => (
            <div key={test.id}>
              {test.id}: {test.title}
            </div>
          ))}
        </Text>
      ) : (
        <Text size="xs" mt={2}>
          {id} · No test depends on it
        </Text>
      )}
      <div aria-live="polite">
        {problem && (
          <Text size="sm" c="red.7" fw={550}>
            {problem}
          </Text>
        )}
        {status === 'm' && answer === 'N' && (
          <Text size="sm" c="yellow.8" fw={550}>
            You can submit this. Reports will show it as a deviation.
          </Text>
        )}
      </div>
    </>
  );
  return (
    <Row title={heading} about={about}>
      <Radio.Group
        name={id}
        value={answer ?? null}
        onChange={onAnswer}
        label={title}
        labelProps={{ display: 'none' }}
      >
        <Group gap="lg" px={4} py={6}>
          <Radio value="Y" label="Yes" />
          <Radio value="N" label="No" />
        </Group>
      </Radio.Group>
    </Row>
  );
}
