import { Anchor, Button, SimpleGrid, Stack } from '@mantine/core';
import { Link, useNavigate } from 'react-router';
import { routes, urlOf } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { useSession } from '../session/context';
import { useWritable } from '../session/lock';
import { ActionButton, SMALL, UploadButton } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { Paged } from '../ui/paged';
import { dotted, fileSize } from '../ui/words';
import { Comments } from './comments';
import { Msds } from './msds';

function Files() {
  const { times, path } = useEvent();
  const sessionId = useSession().id;
  const writable = useWritable();
  const navigate = useNavigate();
  async function explain(attachmentId: string) {
    const job = await api.analyzeAttachment({ sessionId, attachmentId });
    await navigate(`${path('recordings', job.id)}?file=${attachmentId}`);
  }
  const attach = (file: File) => api.addAttachment({ sessionId, query: { name: file.name }, file });
  return (
    <Card
      title="Files"
      about="The report lists each with its hash."
      actions={
        <UploadButton
          size="xs"
          label="Attach a file"
          disabled={!writable}
          limit={routes.addAttachment.upload}
          run={attach}
        />
      }
    >
      <Paged
        route="listAttachments"
        request={{ sessionId }}
        empty={<Empty title="No files yet">Attach logs or photos, up to 25 MiB each.</Empty>}
      >
        {(files) => (
          <Rows>
            {files.map(({ id, name, kind, size, author, at }) => (
              <Row
                key={id}
                title={
                  <Anchor
                    href={urlOf('downloadAttachment', { sessionId, attachmentId: id })}
                    download
                    inherit
                  >
                    {name}
                  </Anchor>
                }
                about={dotted(fileSize(size), author, times.moment(at))}
              >
                {/\.(wav|pcap|pcapng|cap|eth)(\.gz)?$/i.test(name) && (
                  <ActionButton {...SMALL} local label="Explain" run={() => explain(id)} />
                )}
                {kind === 'trace' && (
                  <Button {...SMALL} component={Link} to={path('sessions', sessionId, 'evidence', id)}>
                    Show the call
                  </Button>
                )}
              </Row>
            ))}
          </Rows>
        )}
      </Paged>
    </Card>
  );
}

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
