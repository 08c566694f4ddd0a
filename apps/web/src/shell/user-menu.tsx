import { Avatar, Box, Button, Group, Menu, Text, UnstyledButton, VisuallyHidden } from '@mantine/core';
import { Link } from 'react-router';
import { setUser } from '../api/cache';
import { api } from '../api/client';
import { useMe } from '../api/queries';
import { notifyProblem } from '../ui/problem';

async function signOut(): Promise<void> {
  await api.signOut();
  setUser(null);
  location.assign('/sign-in');
}

export function UserMenu({ standing }: { standing?: string }) {
  const me = useMe();
  if (!me) {
    return (
      <Button component={Link} to="/sign-in" variant="subtle" size="compact-sm">
        Sign in
      </Button>
    );
  }
  return (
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
        <Menu.Item onClick={() => void signOut().catch(notifyProblem)}>Sign out</Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
