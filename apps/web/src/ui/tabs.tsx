import { Box, type BoxProps } from '@mantine/core';
import { NavLink } from 'react-router';
import classes from './tabs.module.css';

export interface Tab {
  to: string;
  label: string;
  /** Current only at this very address, not below it. */
  end?: boolean;
}

/** Tabs that are links, so that each has its address. */
export function LinkTabs({
  label,
  tabs,
  ruled = true,
  ...box
}: BoxProps & { label: string; tabs: Tab[]; ruled?: boolean }) {
  return (
    <Box
      component="nav"
      aria-label={label}
      className={`${classes.tabs} ${ruled ? classes.ruled : ''}`}
      {...box}
    >
      {tabs.map(({ to, label, end }) => (
        <NavLink key={to} to={to} end={end} className={classes.tab}>
          {label}
        </NavLink>
      ))}
    </Box>
  );
}
