import { Alert, Stack, Text } from '@mantine/core';
import type { ResponseOf } from '#contract';
import { useEvent } from '../event/context';
import { Secret } from '../ui/secret';

export type Issued = ResponseOf<'invite'> & { email: string };

export function IssuedLink({ link: { url, mail, expiresAt, email } }: { link: Issued }) {
  const { times } = useEvent();
  const title = {
    sent: `Mailed to ${email}`,
    failed: `The mail failed: pass this link to ${email}`,
    off: `Pass this link to ${email}`,
  }[mail];
  return (
    <Alert role="status" color={mail === 'failed' ? 'yellow' : 'green'} title={title}>
      <Stack gap={4}>
        <Secret label="One-time link" value={url} />
        <Text size="xs">It is shown only now, and works once until {times.moment(expiresAt)}.</Text>
      </Stack>
    </Alert>
  );
}
