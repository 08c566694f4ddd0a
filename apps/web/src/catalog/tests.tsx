import { Accordion, Badge, Button, Group, List, Stack, Text } from '@mantine/core';
import { Link } from 'react-router';
import { type CatalogDocument, type TestDescription, whyByHand } from '#catalog';
import { useEvent } from '../event/context';
import { Card } from '../ui/page';
import { Lines } from '../ui/problem';
import { useParam } from '../ui/use-param';
import { describeStep, groupName, OriginBadge, OriginNote, TestFacts } from './test-facts';

export function TestText({ catalog, test }: { catalog: CatalogDocument; test: TestDescription }) {
  const byHand = whyByHand(catalog, test);
  return (
    <Stack gap="xs">
      <OriginNote test={test} />
      <TestFacts catalog={catalog} test={test} />
      {byHand && (
        <Text size="sm">
          <b>Run by hand.</b> {byHand}
        </Text>
      )}
      {test.preconditions.length > 0 && (
        <div>
          <Text size="sm" fw={700}>
            Pre-test conditions
          </Text>
          <Lines lines={test.preconditions} />
        </div>
      )}
      <Text size="sm" fw={700}>
        Steps
      </Text>
      <List type="ordered" size="sm" spacing={4}>
        {test.steps.map((step) => (
          <List.Item key={step.number}>
            {step.text}{' '}
            <Text span size="xs" c="dimmed">
              {describeStep(step)}
            </Text>
          </List.Item>
        ))}
      </List>
    </Stack>
  );
}

export function Tests() {
  const { event, catalog: combined, catalogs, isOrganiser, path } = useEvent();
  const [opened, open] = useParam('test');
  const all = catalogs.uses.flatMap(({ catalog }) => catalog.tests.map((test) => ({ catalog, test })));
  return combined.groups.map((group) => {
    const tests = all.filter(({ test }) => test.group === group.id);
    if (tests.length === 0) return null;
    return (
      <Card key={group.id} title={groupName(group)}>
        <Accordion value={opened || null} onChange={(id) => open(id ?? '')} order={3} transitionDuration={0}>
          {tests.map(({ catalog, test }) => (
            <Accordion.Item key={test.id} value={test.id}>
              <Accordion.Control px={4} styles={{ label: { paddingBlock: 8 } }}>
                <Group component="span" gap="2px 8px">
                  <Text span size="sm" fw={550}>
                    {test.title}
                  </Text>{' '}
                  <Text span size="xs" c="dimmed">
                    {test.id}
                  </Text>
                  <OriginBadge test={test} />
                  {whyByHand(catalog, test) && <Badge color="gray">By hand</Badge>}
                  {!event.testsInScope.includes(test.id) && <Badge color="gray">Not in scope</Badge>}
                </Group>
              </Accordion.Control>
              <Accordion.Panel styles={{ content: { paddingInline: 4 } }}>
                {opened === test.id && (
                  <>
                    <TestText catalog={catalog} test={test} />
                    {isOrganiser && (
                      <Button
                        component={Link}
                        to={path('catalogue', 'edit', test.id)}
                        size="xs"
                        variant="default"
                        mt="sm"
                      >
                        Correct this test
                      </Button>
                    )}
                  </>
                )}
              </Accordion.Panel>
            </Accordion.Item>
          ))}
        </Accordion>
      </Card>
    );
  });
}
