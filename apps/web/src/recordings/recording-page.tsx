import { Alert, Checkbox, Paper, Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { MIB, type RecordingAnalysis, routes } from '#contract';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { createStore, useStore } from '../api/store';
import { useEvent } from '../event/context';
import { fileQuery } from '../evidence/run-calls';
import { CallView } from '../ladder/call-view';
import { Findings, MsdTable } from '../msd/msd-table';
import { UploadButton } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { JobProgress } from '../ui/job-progress';
import { Facts } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { Lines } from '../ui/problem';
import { useParam } from '../ui/use-param';
import { dotted } from '../ui/words';
import { Diagnosis } from './diagnosis';
import { Signalling } from './signalling';

/** A browser decodes audio whole, so a longer recording is drawn without its waveform. */
const MAX_AUDIO_BYTES = 32 * MIB;

/** The service does not keep an upload: its waveform comes from the file that this tab has. */
const uploaded = createStore<{ jobId: string; file: File } | null>(null);

function Analysis({ analysis, audio }: { analysis: RecordingAnalysis; audio?: Blob }) {
  const { description, seconds, profile, blockedSeconds, notices, msds, calls, format } = analysis;
  const playable = format === 'wav' && audio && audio.size <= MAX_AUDIO_BYTES ? audio : undefined;
  return (
    <>
      <Card title="Diagnosis">
        <Diagnosis analysis={analysis} />
        <Facts
          facts={{
            [format === 'wav' ? 'Audio' : 'Holds']: description,
            Length: `${seconds.toFixed(1)} s`,
            'Voice blocked': blockedSeconds !== null && `${blockedSeconds.toFixed(2)} s`,
            'Coding profile': profile,
          }}
        />
        {notices.length > 0 && (
          <Alert color="yellow" role="note" title="About the recording">
            <Lines lines={notices} />
          </Alert>
        )}
      </Card>
      {calls.map(({ trace, sources, sip }, index) => (
        <Card
          key={index}
          title={calls.length > 1 ? `Call ${index + 1}` : 'The call'}
          about={dotted(
            `Uplink: ${sources.uplink ?? 'not found'}`,
            `downlink: ${sources.downlink ?? 'not found'}`,
          )}
        >
          {sip && <Signalling sip={sip} />}
          <CallView
            events={trace.events}
            audio={playable}
            audioStart={-trace.startedAt}
            channels={['Left', 'Right']}
          />
        </Card>
      ))}
      {msds.map(({ at, via, fields, findings, error }, index) => (
        <Card key={index} title={`MSD at ${at.toFixed(2)} s${via === 'sip' ? ', in SIP' : ''}`}>
          {error && (
            <Alert
              color="red"
              role="note"
              title={via === 'sip' ? 'It cannot be decoded' : 'It passed its CRC but cannot be decoded'}
            >
              {error}
            </Alert>
          )}
          <Findings title="Findings" findings={findings} />
          {fields.length > 0 && (
            <MsdTable
              compared={false}
              fields={fields.map(({ path, label, text }) => ({
                path,
                label,
                sent: text,
                received: text,
                same: true,
              }))}
            />
          )}
        </Card>
      ))}
    </>
  );
}

function AnalysisJob({ jobId }: { jobId: string }) {
  const job = useApi('getJob', { jobId });
  const [attachmentId] = useParam('file');
  const local = useStore(uploaded);
  const attached = useQuery({
    ...fileQuery(job.sessionId ?? '', attachmentId),
    enabled: Boolean(job.sessionId && attachmentId),
  }).data;
  if (job.state !== 'done') return <JobProgress job={job} label="Analysis" />;
  return (
    <Analysis
      analysis={job.result as RecordingAnalysis}
      audio={local?.jobId === jobId ? local.file : attached}
    />
  );
}

export function RecordingPage() {
  const { eventId, path } = useEvent();
  const { jobId } = useParams();
  const navigate = useNavigate();
  const [profileFits, setProfileFits] = useState(false);
  async function analyse(file: File) {
    const { id } = await api.analyzeRecording({ eventId, query: { profileFits }, file });
    uploaded.set({ jobId: id, file });
    await navigate(path('recordings', id));
  }
  const upload = (
    <Stack gap="xs" align={jobId ? 'flex-end' : 'center'}>
      <UploadButton
        local
        variant={jobId ? 'default' : 'filled'}
        label="Choose a recording"
        accept=".wav,.pcap,.pcapng,.cap,.eth,.gz"
        limit={routes.analyzeRecording.upload}
        run={analyse}
      />
      <Checkbox
        label="The IVS is known to use the event's coding profile"
        checked={profileFits}
        onChange={(event) => setProfileFits(event.currentTarget.checked)}
      />
    </Stack>
  );
  return (
    <Page
      title="Explain a recording"
      about="What each side sent, the MSDs, and where a transfer stopped."
      width={900}
      actions={jobId && upload}
    >
      {jobId ? (
        <AnalysisJob key={jobId} jobId={jobId} />
      ) : (
        <Paper withBorder>
          <Empty title="WAV, pcap or pcapng, gzipped or not, up to 256 MiB" action={upload}>
            Only you see the result, and the file is not kept. To share one with your partner, attach it to
            your session.
          </Empty>
        </Paper>
      )}
    </Page>
  );
}
