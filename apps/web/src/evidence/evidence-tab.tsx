import { SimpleGrid, Stack } from '@mantine/core';
import { Card } from '../ui/page';
import { Comments } from './comments';
import { Files } from './files';
import { Msds } from './msds';

export function EvidenceTab() {
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }}>
      <Stack>
        <Card title="Comments">
          <Comments />
        </Card>
        <Msds />
      </Stack>
      <Stack>
        <Files />
      </Stack>
    </SimpleGrid>
  );
}
