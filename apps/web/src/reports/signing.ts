import type { ReportView } from '#contract';
import { api } from '../api/client';
import { notifyDone } from '../ui/problem';

type Subject = Pick<ReportView, 'kind' | 'subjectId'>;

export const KIND_NAMES: Record<ReportView['kind'], string> = {
  session: 'Session report',
  device: 'Device report',
  event: 'Anonymous event report',
  'event-named': 'Event report with names',
};

export function sign({ kind, subjectId }: Subject): Promise<ReportView> {
  if (kind === 'session') return api.signSessionReport({ sessionId: subjectId });
  if (kind === 'device') return api.signDeviceReport({ deviceId: subjectId });
  return api.signEventReport({ eventId: subjectId, body: { named: kind === 'event-named' } });
}

/** Says what came of it, since the answer may be the same revision. */
export async function signAgain(report: ReportView): Promise<void> {
  const { id, revision } = await sign(report);
  notifyDone(
    id === report.id
      ? `Nothing has changed, so revision ${revision} stands`
      : `Revision ${revision} is signed`,
  );
}
