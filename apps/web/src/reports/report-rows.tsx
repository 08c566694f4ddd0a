import { Badge, Textarea } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import type { ReportView } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { ActionButton, SMALL } from '../ui/action-button';
import { DialogButton, Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { dotted } from '../ui/words';
import { DownloadMenu } from './download-menu';
import { KIND_NAMES, signAgain } from './signing';

const STATUS = {
  current: ['Signed', 'green'],
  results: ['Results changed since', 'yellow'],
  names: ['Names or dates changed since', 'yellow'],
  replaced: ['Replaced', 'gray'],
  revoked: ['Revoked', 'red'],
};

function RevokeForm({ reportId }: { reportId: string }) {
  const { eventId } = useEvent();
  const [reason, setReason] = useInputState('');
  return (
    <Form
      submit="Revoke for good"
      color="red"
      onSubmit={() => api.revokeReport({ eventId, reportId, body: { reason } })}
    >
      <Textarea
        label="Why?"
        description="Whoever verifies a copy is told that it is revoked."
        required
        data-autofocus
        value={reason}
        onChange={setReason}
      />
    </Form>
  );
}

export function ReportRows({ reports, titled }: { reports: ReportView[]; titled?: boolean }) {
  const { eventId, isOrganiser, times } = useEvent();
  return (
    <Rows>
      {reports.map((report) => {
        const {
          id,
          kind,
          revision,
          status,
          outdated,
          outdatedBy,
          latest,
          author,
          issuedAt,
          revocationReason,
        } = report;
        const [label, color] = STATUS[outdatedBy ?? status];
        const title = `${KIND_NAMES[kind]}: ${report.title}`;
        const maySign = isOrganiser || (kind !== 'event' && status !== 'revoked');
        return (
          <Row
            key={id}
            title={titled ? title : `Revision ${revision}`}
            about={dotted(titled && `Revision ${revision}`, author, times.moment(issuedAt), revocationReason)}
          >
            <Badge color={color}>{label}</Badge>
            {titled && latest && maySign && (outdated || status !== 'current') && (
              <ActionButton {...SMALL} label="Sign again" run={() => signAgain(report)} />
            )}
            {isOrganiser && titled && status !== 'revoked' && (
              <DialogButton label="Revoke" title={`Revoke ${title}`} button={{ ...SMALL, color: 'red' }}>
                <RevokeForm reportId={id} />
              </DialogButton>
            )}
            <DownloadMenu
              label="Download PDF"
              read={(format) => api.downloadReport({ eventId, reportId: id, query: { format } })}
            />
          </Row>
        );
      })}
    </Rows>
  );
}
