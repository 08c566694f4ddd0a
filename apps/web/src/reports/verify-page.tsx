import { Anchor, Button, Code, FileButton, Paper, Stack, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { IconFileCertificate } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { useRef } from 'react';
import { Link } from 'react-router';
import { routes } from '#contract';
import { api } from '../api/client';
import { checkSize } from '../ui/action-button';
import { Page } from '../ui/page';
import { Problem } from '../ui/problem';
import { useParam } from '../ui/use-param';
import { HashForm, StatusByHash } from './hash-check';
import { FileResult } from './verification-result';

export function VerifyPage() {
  const [hash, setHash] = useParam('hash');
  const reset = useRef<() => void>(null);
  const check = useMutation({
    mutationFn(file: File) {
      checkSize(file, routes.verifyReport.upload);
      return api.verifyReport({ file });
    },
  });
  function verify(file?: File | null) {
    if (file) {
      // One answer at a time: the file need not be the report that the hash names.
      setHash('');
      check.mutate(file);
    }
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
      {hash && <StatusByHash hash={hash} />}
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
      {check.data && <FileResult result={check.data} name={check.variables.name} />}
      <HashForm
        key={hash}
        hash={hash}
        onCheck={(typed) => {
          check.reset();
          setHash(typed);
        }}
      />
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
