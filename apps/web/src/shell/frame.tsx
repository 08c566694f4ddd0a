import { Burger, Drawer, Group, NavLink as MenuLink, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useIsFetching } from '@tanstack/react-query';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { Link, NavigationType, NavLink, Outlet, useLocation, useNavigationType } from 'react-router';
import { useMe } from '../api/queries';
import { Boundary } from '../ui/boundary';
import { LinkTabs, type Tab } from '../ui/tabs';
import { ConnectionNotice } from './connection-notice';
import classes from './frame.module.css';
import logo from './logo.svg';
import { UserMenu } from './user-menu';

const PUBLIC_TABS: Tab[] = [
  { to: '/verify', label: 'Verify a report' },
  { to: '/msd', label: 'Decode an MSD' },
];

/** The last page stays while the next one loads, and this bar shows the wait. */
function Wait() {
  const waiting = useIsFetching({ predicate: ({ state }) => state.data === undefined });
  return waiting > 0 && <div className={classes.wait} />;
}

/** A new page starts at its top, and takes the focus if the link that led there is gone. */
function useArrival(): void {
  // A session's tabs and tests are one page, and so are the catalogue's tabs.
  const page = useLocation().pathname.replace(/(\/sessions\/[^/]+|\/catalogue(?!\/edit)).*/, '$1');
  const navigation = useNavigationType();
  const isBack = useEffectEvent(() => navigation === NavigationType.Pop);
  useEffect(() => {
    if (isBack()) return;
    scrollTo(0, 0);
    if (document.activeElement === document.body)
      document.getElementById('main')?.focus({ preventScroll: true });
  }, [page]);
}

interface Props {
  name?: string;
  home?: string;
  tabs?: Tab[];
  /** My company, or else my role. */
  standing?: string;
  children?: ReactNode;
}

export function Frame({ name = 'ecall-interop', home = '/', tabs: own, standing, children }: Props) {
  const me = useMe();
  const tabs = own ?? [...(me ? [{ to: '/events', label: 'My events' }] : []), ...PUBLIC_TABS];
  const roomFrom = tabs.length > 8 ? 'lg' : 'md';
  const [opened, { open, close }] = useDisclosure();
  useArrival();
  return (
    <>
      <Wait />
      <header className={classes.header}>
        <div className={classes.bar}>
          <a href="#main" className={classes.skip}>
            Skip to the content
          </a>
          <Link to={home} className={classes.brand}>
            <img src={logo} alt="" width={28} height={28} />
            <Text span inherit truncate>
              {name}
            </Text>
          </Link>
          <LinkTabs label="Main" tabs={tabs} ruled={false} visibleFrom={roomFrom} flex="none" />
          <Group ml="auto" gap="xs" wrap="nowrap" flex="none">
            <UserMenu standing={standing} />
            <Burger
              size="sm"
              hiddenFrom={roomFrom}
              opened={opened}
              onClick={open}
              aria-label="Open the menu"
            />
          </Group>
        </div>
      </header>
      <Drawer opened={opened} onClose={close} title={name} position="right" size="xs">
        {tabs.map(({ to, label, end }) => (
          <MenuLink key={to} component={NavLink} to={to} end={end} label={label} onClick={close} py="sm" />
        ))}
      </Drawer>
      <ConnectionNotice />
      <main id="main" tabIndex={-1} className={classes.main}>
        <Boundary>{children ?? <Outlet />}</Boundary>
      </main>
    </>
  );
}
