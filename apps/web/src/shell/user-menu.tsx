import { Avatar, Box, Button, Group, Menu, Text, UnstyledButton, VisuallyHidden } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { Link } from 'react-router';
import { useMe } from '../api/queries';
import { myItems } from '../outbox/outbox';
import { Dialog } from '../ui/form';
import { notifyProblem } from '../ui/problem';
import { signOut, SignOutForm } from './sign-out';

export function UserMenu({ standing }: { standing?: string }) {
  const me = useMe();
  const [asking, { open: ask, close }] = useDisclosure();
  if (!me) {
    return (
      <Button component={Link} to="/sign-in" variant="subtle" size="compact-sm">
        Sign in
      </Button>
    );
  }
  return (
    <>
      <Menu position="bottom-end" width={220} shadow="md" withInitialFocusPlaceholder={false}>
        <Menu.Target>
          <UnstyledButton>
            <VisuallyHidden>Account menu</VisuallyHidden>
            <Group gap={8} wrap="nowrap">
              <Box ta="right" visibleFrom="lg" maw={230}>
                <Text size="sm" fw={550} lh={1.2} truncate>
                  {me.name}
                </Text>
                <Text size="xs" c="dimmed" truncate>
                  {standing}
                </Text>
              </Box>
              <Avatar name={me.name} color="blue" size={34} />
            </Group>
          </UnstyledButton>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Label>{me.email}</Menu.Label>
          <Menu.Item component={Link} to="/events">
            My events
          </Menu.Item>
          <Menu.Item component={Link} to="/account">
            Account and API tokens
          </Menu.Item>
          <Menu.Divider />
          <Menu.Item component={Link} to="/msd">
            Decode an MSD
          </Menu.Item>
          <Menu.Item component={Link} to="/verify">
            Verify a report
          </Menu.Item>
          <Menu.Divider />
          <Menu.Item onClick={() => (myItems().length > 0 ? ask() : void signOut().catch(notifyProblem))}>
            Sign out
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
      <Dialog opened={asking} onClose={close} title="Some of your entries are not on record">
        <SignOutForm />
      </Dialog>
    </>
  );
}
