import { Group } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { DeviceSummary, ReportFormat, ReportView, SessionView } from '#contract';
import { api } from '../api/client';
import { queryOf } from '../api/queries';
import { useEvent } from '../event/context';
import { ActionButton } from '../ui/action-button';
import { Card } from '../ui/page';
import { isSettled } from '../ui/verdict';
import { DownloadMenu } from './download-menu';
import { ReportRows } from './report-rows';

interface Props extends Pick<ReportView, 'kind' | 'subjectId'> {
  title: string;
  about: string;
  ready?: boolean;
  preview: (format: ReportFormat) => Promise<Response>;
  sign: () => Promise<unknown>;
}

/** Preview, sign, download: the same for each kind of report. */
function ReportCard({ kind, subjectId, title, about, ready = true, preview, sign }: Props) {
  const { eventId } = useEvent();
  const signed = useQuery(queryOf('listReports', { eventId, query: { kind, subjectId, limit: 1 } })).data;
  const latest = signed?.items.at(0);
  const isCurrent = latest?.status === 'current' && !latest.outdated;
  return (
    <Card title={title} about={about}>
      {latest && <ReportRows reports={[latest]} />}
      {signed && !isCurrent && (
        <Group gap="xs">
          <DownloadMenu label="Preview" read={preview} />
          <ActionButton
            size="xs"
            variant="filled"
            label={latest ? 'Sign a new revision' : 'Sign the report'}
            disabled={!ready}
            run={sign}
          />
        </Group>
      )}
    </Card>
  );
}

export function SessionReport({ session: { id: sessionId, review } }: { session: SessionView }) {
  return (
    <ReportCard
      kind="session"
      subjectId={sessionId}
      title="Session report"
      about={
        isSettled(review)
          ? 'Every step, comment, MSD and KPI of this session.'
          : 'Until the results are approved, there is only an unsigned preview.'
      }
      ready={isSettled(review)}
      preview={(format) => api.previewSessionReport({ sessionId, query: { format } })}
      sign={() => api.signSessionReport({ sessionId })}
    />
  );
}

export function DeviceReport({ device: { id: deviceId, name } }: { device: DeviceSummary }) {
  return (
    <ReportCard
      kind="device"
      subjectId={deviceId}
      title={`Device report: ${name}`}
      about="All its sessions and KPI grades. It can be signed once they are approved."
      preview={(format) => api.previewDeviceReport({ deviceId, query: { format } })}
      sign={() => api.signDeviceReport({ deviceId })}
    />
  );
}

export function EventReport({ named }: { named: boolean }) {
  const { eventId } = useEvent();
  return (
    <ReportCard
      kind={named ? 'event-named' : 'event'}
      subjectId={eventId}
      title={named ? 'Event report with names' : 'Anonymous event report'}
      about={
        named
          ? 'For organisers only.'
          : 'Totals that single out no vendor. Once signed, every member can read it.'
      }
      preview={(format) => api.previewEventReport({ eventId, query: { format, named } })}
      sign={() => api.signEventReport({ eventId, body: { named } })}
    />
  );
}
