import { Alert, Anchor, Button, Code, FileButton, Paper, Stack, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { IconAlertTriangle, IconFileCertificate, IconShieldCheck, IconShieldX } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useRef } from 'react';
import { Link } from 'react-router';
import { type PublicReportStatus, routes, type VerificationView } from '#contract';
import { api } from '../api/client';
import { queryOf } from '../api/queries';
import { checkSize } from '../ui/action-button';
import { Facts } from '../ui/lists';
import { Page } from '../ui/page';
import { Problem } from '../ui/problem';
import { useParam } from '../ui/use-param';

const STATUS: Record<PublicReportStatus, string> = {
  current: 'It is the current revision.',
  replaced: 'Newer results replace it. Ask for the latest revision.',
  revoked: 'It has been revoked. Do not rely on it.',
  unknown: 'This service has no record of it.',
};

function findingOf({ valid, trusted, status }: VerificationView) {
  if (!valid) return { title: 'Not valid', color: 'red', Icon: IconShieldX };
  if (!trusted)
    return { title: 'Intact, but not signed by this service', color: 'yellow', Icon: IconAlertTriangle };
  if (status === 'current') return { title: 'Genuine and current', color: 'green', Icon: IconShieldCheck };
  return {
    title: `Genuine, but ${status === 'unknown' ? 'not on record' : status}`,
    color: status === 'revoked' ? 'red' : 'yellow',
    Icon: IconAlertTriangle,
  };
}

function Result({ result, name }: { result: VerificationView; name: string }) {
  const { title, color, Icon } = findingOf(result);
  const { valid, trusted, signer, report, status, certificate, signedAt, reason } = result;
  return (
    <>
      <Alert color={color} title={title} icon={<Icon />} styles={{ title: { fontSize: 18 } }}>
        {reason} {status && STATUS[status]}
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
              'Signed at': signedAt && new Date(signedAt).toUTCString(),
              'Report hash': report && <Code>{report.hash}</Code>,
              'Certificate fingerprint': certificate && <Code>{certificate.fingerprint}</Code>,
            }),
          }}
        />
      </Paper>
    </>
  );
}

/** For a link that names a report by its hash. */
function StatusByHash({ hash }: { hash: string }) {
  const { data, error } = useQuery(queryOf('getReportStatus', { hash }));
  if (!data) return <Problem error={error} />;
  return (
    <Alert color={data.status === 'current' ? 'blue' : 'yellow'} title={`Report ${hash.slice(0, 16)}…`}>
      {STATUS[data.status]} To know that your copy is unchanged, check the file itself.
    </Alert>
  );
}

export function VerifyPage() {
  const [hash] = useParam('hash');
  const reset = useRef<() => void>(null);
  const check = useMutation({
    mutationFn(file: File) {
      checkSize(file, routes.verifyReport.upload);
      return api.verifyReport({ file });
    },
  });
  function verify(file?: File | null) {
    if (file) check.mutate(file);
    reset.current?.();
  }
  useWindowEvent('dragover', (event) => event.preventDefault());
  useWindowEvent('drop', (event) => {
    event.preventDefault();
    verify(event.dataTransfer?.files[0]);
  });
  return (
    <Page
      title="Verify a report"
      about="Check that a report is unchanged, that this service signed it, and that it still stands."
      width={720}
    >
      {hash && !check.data && <StatusByHash hash={hash} />}
      <Paper p="xl" bd="2px dashed gray.4">
        <Stack align="center" gap="xs" ta="center">
          <IconFileCertificate size={40} stroke={1.3} color="var(--mantine-color-blue-6)" aria-hidden />
          <Text fw={600}>Drop its PDF or JSON file here</Text>
          <FileButton onChange={verify} accept=".pdf,.json" resetRef={reset}>
            {(props) => (
              <Button {...props} loading={check.isPending}>
                Choose a file
              </Button>
            )}
          </FileButton>
          <Text size="xs" c="dimmed">
            The file is checked, and not kept.
          </Text>
        </Stack>
      </Paper>
      <Problem error={check.error} />
      {check.data && <Result result={check.data} name={check.variables.name} />}
      <Text size="sm" c="dimmed">
        To check offline, run <Code>ecall-interop verify</Code> with this service's{' '}
        <Anchor component={Link} to="/signing-keys" inherit underline="always">
          certificates
        </Anchor>
        .
      </Text>
    </Page>
  );
}
