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
import { KIND_NAMES, sign, signAgain } from './signing';

interface Props extends Pick<ReportView, 'kind' | 'subjectId'> {
  title: string;
  about: string;
  ready?: boolean;
  preview: (format: ReportFormat) => Promise<Response>;
}

/** Preview, sign, download: the same for each kind of report. */
function ReportCard({ kind, subjectId, title, about, ready = true, preview }: Props) {
  const { eventId } = useEvent();
  const signed = useQuery(queryOf('listReports', { eventId, query: { kind, subjectId, limit: 1 } })).data;
  const latest = signed?.items.at(0);
  const isCurrent = latest?.status === 'current' && !latest.outdated;
  return (
    <Card title={title} about={about}>
      {latest && <ReportRows reports={[latest]} />}
      {signed && (
        <Group gap="xs">
          {!isCurrent && <DownloadMenu label="Preview" read={preview} />}
          {/* Also for a current report: there may be a new key, or a change that the list does not notice. */}
          <ActionButton
            size="xs"
            variant={isCurrent ? 'subtle' : 'filled'}
            label={
              isCurrent
                ? 'Sign again if anything changed'
                : latest
                  ? 'Sign a new revision'
                  : 'Sign the report'
            }
            disabled={!ready}
            run={() => (latest ? signAgain(latest) : sign({ kind, subjectId }))}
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
    />
  );
}

export function EventReport({ named }: { named: boolean }) {
  const { eventId } = useEvent();
  const kind = named ? 'event-named' : 'event';
  return (
    <ReportCard
      kind={kind}
      subjectId={eventId}
      title={KIND_NAMES[kind]}
      about={
        named
          ? 'For organisers only.'
          : 'Totals that single out no vendor. Once signed, every member can read it.'
      }
      preview={(format) => api.previewEventReport({ eventId, query: { format, named } })}
    />
  );
}
