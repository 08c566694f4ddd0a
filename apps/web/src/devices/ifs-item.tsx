import { Badge, Group, Radio, Text } from '@mantine/core';
import { type IfsAnswer, type IfsItem, itemsIn, type TestDescription } from '#catalog';
import { Row } from '../ui/lists';
import { count } from '../ui/words';

const STATUS_NAMES: Partial<Record<string, string>> = {
  m: 'Mandatory',
  o: 'Optional',
  'n/a': 'Not applicable',
};

export function IfsStatus({ status }: { status: string }) {
  return (
    <Badge color={['o', 'n/a'].includes(status) ? 'gray' : 'blue'}>
      {STATUS_NAMES[status] ?? 'At least one of these'}
    </Badge>
  );
}

interface Props {
  item: IfsItem;
  /** Those in scope. */
  tests: readonly TestDescription[];
  answer: IfsAnswer | undefined;
  problem?: string;
  onAnswer: (answer: IfsAnswer) => void;
}

export function IfsRow({
  item: { id, title, explanation, status },
  tests,
  answer,
  problem,
  onAnswer,
}: Props) {
  const opens = tests.filter(({ applicability }) => applicability.flatMap(itemsIn).includes(id));
  // Under OR or NOT, a Yes alone neither opens nor closes a test.
  const needsYes = (test: TestDescription) => test.applicability.includes(id);
  const effect = !opens.every(needsYes) ? 'Bears on' : answer === 'N' ? 'No closes' : 'Yes opens';
  const heading = (
    <Group gap={8}>
      {title}
      <IfsStatus status={status} />
    </Group>
  );
  const about = (
    <>
      {explanation}
      {opens.length > 0 ? (
        <Text component="details" size="xs" mt={2}>
          <summary>
            {id} · {effect} {count(opens.length, 'test')}
          </summary>
          {opens.map((test) => (
            <div key={test.id}>
              {test.id}: {test.title}
              {!needsYes(test) && `, with ${test.applicability.join(' AND ')}`}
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
          {status === 'n/a' && <Radio value="N/A" label="N/A" />}
        </Group>
      </Radio.Group>
    </Row>
  );
}
