import { Anchor, Button } from '@mantine/core';
import { Link, useNavigate } from 'react-router';
import { type AttachmentView, routes, urlOf } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { changeSession } from '../session/consent';
import { useSession } from '../session/context';
import { useWritable } from '../session/lock';
import { ActionButton, checkSize, SMALL, UploadButton } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { Paged } from '../ui/paged';
import { Problem } from '../ui/problem';
import { dotted, fileSize } from '../ui/words';
import { useInlineProblem } from './use-inline-problem';
import { useIsOurs, WithdrawButton, Withdrawn } from './withdrawal';

function FileRow({ file }: { file: AttachmentView }) {
  const { id: attachmentId, name, kind, size, author, at, withdrawnAt } = file;
  const { times, path, isOrganiser } = useEvent();
  const sessionId = useSession().id;
  const ours = useIsOurs()(file);
  const navigate = useNavigate();
  async function explain() {
    const job = await api.analyzeAttachment({ sessionId, attachmentId });
    await navigate(`${path('recordings', job.id)}?file=${attachmentId}`);
  }
  const link = (
    <Anchor href={urlOf('downloadAttachment', { sessionId, attachmentId })} download inherit>
      {name}
    </Anchor>
  );
  const about = (
    <>
      {dotted(fileSize(size), author, times.moment(at))}
      <Withdrawn note={file} />
    </>
  );
  if (withdrawnAt) return <Row title={<s>{ours || isOrganiser ? link : name}</s>} about={about} />;
  return (
    <Row title={link} about={about}>
      {/\.(wav|pcap|pcapng|cap|eth)(\.gz)?$/i.test(name) && (
        <ActionButton {...SMALL} local label="Explain" run={explain} />
      )}
      {kind === 'trace' && (
        <Button {...SMALL} component={Link} to={path('sessions', sessionId, 'evidence', attachmentId)}>
          Show the call
        </Button>
      )}
      {kind === 'upload' && ours && (
        <WithdrawButton
          what={name}
          run={(body) => changeSession('withdrawAttachment', { sessionId, attachmentId, body })}
        >
          It leaves the report and stays on record. Only your company and the organisers can still download
          it.
        </WithdrawButton>
      )}
    </Row>
  );
}

export function Files() {
  const sessionId = useSession().id;
  const writable = useWritable();
  const [problem, attempt] = useInlineProblem();
  const attach = (file: File) =>
    attempt(() => {
      checkSize(file, routes.addAttachment.upload);
      return changeSession('addAttachment', { sessionId, query: { name: file.name }, file });
    });
  return (
    <Card
      title="Files"
      about="The report lists each with its hash."
      actions={
        <UploadButton size="xs" label="Attach a file" disabled={!writable} limit={Infinity} run={attach} />
      }
    >
      <Problem error={problem} />
      <Paged
        route="listAttachments"
        request={{ sessionId, query: { all: true } }}
        empty={<Empty title="No files yet">Attach logs or photos, up to 25 MiB each.</Empty>}
      >
        {(files) => (
          <Rows>
            {files.map((file) => (
              <FileRow key={file.id} file={file} />
            ))}
          </Rows>
        )}
      </Paged>
    </Card>
  );
}
