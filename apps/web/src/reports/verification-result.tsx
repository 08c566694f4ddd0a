import { Alert, Code, Paper, Text } from '@mantine/core';
import { IconAlertTriangle, IconShieldCheck, IconShieldX } from '@tabler/icons-react';
import type { PublicReportStatus, ReportStanding, VerificationView } from '#contract';
import { Facts } from '../ui/lists';

const STATUS: Record<PublicReportStatus, string> = {
  current: 'It is the current revision.',
  replaced: 'A later revision or newer results replace it. Ask for the latest revision.',
  revoked: 'The report has been revoked. Do not rely on it.',
  unknown: 'This service has no record of it.',
};
const REOPENED =
  'Results in it have been changed or disputed since, and are not agreed again yet. Check it again later.';

export const standingText = ({ status, reopened }: ReportStanding) => (reopened ? REOPENED : STATUS[status]);

const bad = (title: string) => ({ title, color: 'red', Icon: IconShieldX });
const doubtful = (title: string) => ({ title, color: 'yellow', Icon: IconAlertTriangle });

function findingOf({ valid, trusted, status, reopened, keyRevokedAt, expired, timeStamp }: VerificationView) {
  if (!valid) return bad('Not valid');
  if (keyRevokedAt) return bad('Signed with a revoked key');
  if (!trusted) return doubtful('Intact, but not signed by this service');
  if (status === 'revoked') return bad('Genuine, but revoked');
  if (status === 'replaced') return doubtful('Genuine, but replaced');
  if (status !== 'current') return doubtful('Genuine, but not on record');
  if (reopened) return doubtful('Genuine, but its results are under review');
  if (expired && !timeStamp?.trusted) return doubtful('Genuine, but its certificate has expired');
  return { title: 'Genuine and current', color: 'green', Icon: IconShieldCheck };
}

const moment = (at: string) => new Date(at).toUTCString();

export function FileResult({ result, name }: { result: VerificationView; name: string }) {
  const { title, color, Icon } = findingOf(result);
  const { valid, trusted, signer, report, status, reopened, certificate, signedAt, reason } = result;
  const { expired, timeStamp, timeNote } = result;
  return (
    <>
      <Alert color={color} title={title} icon={<Icon />} styles={{ title: { fontSize: 18 } }}>
        {reason} {status && standingText({ status, reopened })}
      </Alert>
      <Paper withBorder p="md">
        <Facts
          facts={{
            File: name,
            // What a broken file says of itself is worth nothing.
            ...(valid && {
              Report: report?.title,
              Revision: report?.revision,
              [trusted ? 'Signed by' : 'Claims to be signed by']: signer,
              "Signed at, by the signer's clock": signedAt && moment(signedAt),
              [timeStamp?.trusted ? 'Time stamp' : 'Claimed time stamp']:
                timeStamp && `${moment(timeStamp.at)}, by ${timeStamp.authority.name}`,
              [expired ? 'Certificate expired on' : 'Certificate valid until']: certificate?.notAfter.slice(
                0,
                10,
              ),
              'Report hash': report && <Code>{report.hash}</Code>,
              'Certificate fingerprint': certificate && <Code>{certificate.fingerprint}</Code>,
            }),
          }}
        />
        {timeNote && !reason.includes(timeNote) && (
          <Text size="sm" c="dimmed" mt="sm">
            {timeNote}
          </Text>
        )}
      </Paper>
    </>
  );
}
