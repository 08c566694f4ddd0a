import {
  Avatar,
  Box,
  Button,
  Divider,
  Group,
  Paper,
  Text,
  UnstyledButton,
  VisuallyHidden,
} from '@mantine/core';
import { useClickOutside, useDisclosure } from '@mantine/hooks';
import type { KeyboardEvent } from 'react';
import { Link } from 'react-router';
import { countDrafts } from '../api/drafts';
import { useMe } from '../api/queries';
import { myItems } from '../outbox/outbox';
import { Dialog } from '../ui/form';
import { notifyProblem } from '../ui/problem';
import classes from './frame.module.css';
import { signOut, SignOutForm } from './sign-out';

const ITEM = { role: 'menuitem', tabIndex: -1, className: classes.menuItem };

const link = (to: string, label: string) => (
  <UnstyledButton component={Link} to={to} {...ITEM}>
    {label}
  </UnstyledButton>
);

const focusFirst = (menu: HTMLElement | null) => menu?.querySelector<HTMLElement>('[role=menuitem]')?.focus();

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=menuitem]')];
  const at = items.indexOf(event.target as HTMLElement);
  const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  items.at(next % items.length)?.focus();
}

/** Not the component library's menu, whose placing of pop-ups would add 25 kB to the first script. */
export function UserMenu({ standing }: { standing?: string }) {
  const me = useMe();
  const [opened, menu] = useDisclosure();
  const whole = useClickOutside<HTMLDivElement>(menu.close);
  const [asking, { open: ask, close }] = useDisclosure();
  if (!me) {
    return (
      <Button component={Link} to="/sign-in" variant="subtle" size="compact-sm">
        Sign in
      </Button>
    );
  }
  const leave = () => (myItems().length + countDrafts() > 0 ? ask() : void signOut().catch(notifyProblem));
  return (
    <>
      <Box
        pos="relative"
        display="flex"
        ref={whole}
        onKeyDown={({ key }) => ['Escape', 'Tab'].includes(key) && menu.close()}
      >
        <UnstyledButton aria-haspopup="menu" aria-expanded={opened} onClick={menu.toggle}>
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
        {opened && (
          <Paper
            withBorder
            shadow="md"
            className={classes.menu}
            role="menu"
            aria-label="Account"
            ref={focusFirst}
            onKeyDown={moveFocus}
            onClick={menu.close}
          >
            <Text size="xs" c="dimmed" px="sm" py={4}>
              {me.email}
            </Text>
            {link('/events', 'My events')}
            {link('/account', 'Account and API tokens')}
            <Divider my={4} />
            {link('/msd', 'Decode an MSD')}
            {link('/verify', 'Verify a report')}
            <Divider my={4} />
            <UnstyledButton {...ITEM} onClick={leave}>
              Sign out
            </UnstyledButton>
          </Paper>
        )}
      </Box>
      <Dialog opened={asking} onClose={close} title="Some of your entries are not on record">
        <SignOutForm />
      </Dialog>
    </>
  );
}
