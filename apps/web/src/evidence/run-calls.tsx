import { Alert, Anchor, NativeSelect } from '@mantine/core';
import { useQuery, useSuspenseQuery } from '@tanstack/react-query';
import { useParams } from 'react-router';
import { type AttachmentView, urlOf } from '#contract';
import type { CallTrace } from '#endpoints';
import { api } from '../api/client';
import { queryOfAll, useAll } from '../api/queries';
import { CallView } from '../ladder/call-view';
import { useSession } from '../session/context';
import { NotFound } from '../ui/boundary';
import { Card } from '../ui/page';
import { useParam } from '../ui/use-param';

export const fileQuery = (sessionId: string, attachmentId: string) => ({
  queryKey: ['downloadAttachment', sessionId, attachmentId],
  queryFn: async () => (await api.downloadAttachment({ sessionId, attachmentId })).blob(),
  staleTime: 'static' as const,
  gcTime: 60_000,
});

/** A trace, and the recording and packet capture of the same name. */
function StoredCall({ file, files }: { file: AttachmentView; files: AttachmentView[] }) {
  const sessionId = useSession().id;
  const [wav, pcap] = ['.wav', '.pcap'].map((ending) =>
    files.find(({ kind, name }) => kind === 'recording' && name === file.name.replace(/\.json$/, ending)),
  );
  const trace = useSuspenseQuery({
    queryKey: ['trace', sessionId, file.id],
    queryFn: async () =>
      (await (await api.downloadAttachment({ sessionId, attachmentId: file.id })).json()) as CallTrace & {
        line?: { trouble?: string; whyNoUrn?: string };
      },
    staleTime: 'static',
  }).data;
  const audio = useQuery({ ...fileQuery(sessionId, wav?.id ?? ''), enabled: wav !== undefined }).data;
  return (
    <>
      {trace.line?.trouble && (
        <Alert color="yellow" role="note">
          {trace.line.trouble}
        </Alert>
      )}
      {trace.line?.whyNoUrn && (
        <Alert role="note" title="Called by its ordinary address, without a service URN">
          {trace.line.whyNoUrn}
        </Alert>
      )}
      {pcap && (
        <Anchor href={urlOf('downloadAttachment', { sessionId, attachmentId: pcap.id })} download size="sm">
          Packet capture, for Wireshark
        </Anchor>
      )}
      <CallView
        key={file.id}
        events={trace.events}
        audio={audio}
        audioStart={trace.answeredAt ?? 0}
        channels={['Uplink', 'Downlink']}
      />
    </>
  );
}

export function RunCalls({ runId }: { runId: string }) {
  const files =
    useQuery(queryOfAll('listAttachments', { sessionId: useSession().id, query: { runId } })).data ?? [];
  const [chosen, choose] = useParam('call');
  const traces = files
    .filter(({ kind }) => kind === 'trace')
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const file = traces.find(({ id }) => id === chosen) ?? traces.at(0);
  if (!file) return null;
  const options = traces.map(({ id }, index) => ({
    value: id,
    label: `Call ${index + 1} of ${traces.length}`,
  }));
  return (
    <Card
      title="The call"
      actions={
        traces.length > 1 && (
          <NativeSelect
            size="xs"
            aria-label="Call"
            data={options}
            value={file.id}
            onChange={(event) => choose(event.target.value)}
          />
        )
      }
    >
      <StoredCall file={file} files={files} />
    </Card>
  );
}

export function CallTab() {
  const { attachmentId } = useParams();
  const files = useAll('listAttachments', { sessionId: useSession().id });
  const file = files.find(({ id, kind }) => id === attachmentId && kind === 'trace');
  if (!file) return <NotFound />;
  return (
    <Card title="The call" about={file.name}>
      <StoredCall file={file} files={files} />
    </Card>
  );
}
