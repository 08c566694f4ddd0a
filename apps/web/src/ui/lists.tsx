import { Anchor, Box, Group, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import classes from './lists.module.css';

/** A list whose rows wrap on a phone, where a table would scroll. */
export function Rows({ children }: { children: ReactNode }) {
  return <ul className={classes.rows}>{children}</ul>;
}

interface RowProps {
  title: ReactNode;
  to?: string;
  about?: ReactNode;
  icon?: ReactNode;
  /** Badges and buttons. */
  children?: ReactNode;
}

export function Row({ title, to, about, icon, children }: RowProps) {
  return (
    <li className={classes.row}>
      <Group flex="1 1 13rem" miw={0} gap="sm" wrap="nowrap">
        {icon}
        <Box miw={0}>
          <Text size="sm" fw={550} component="div">
            {to ? (
              <Anchor component={Link} to={to} inherit>
                {title}
              </Anchor>
            ) : (
              title
            )}
          </Text>
          <Text size="sm" c="dimmed" component="div">
            {about}
          </Text>
        </Box>
      </Group>
      {children && <Group gap="xs">{children}</Group>}
    </li>
  );
}

/** Scrolls what is too wide, by keyboard too. */
export function Scroller({
  label,
  maxHeight,
  children,
}: {
  label: string;
  maxHeight?: string;
  children: ReactNode;
}) {
  return (
    <div className={classes.scroller} style={{ maxHeight }} tabIndex={0} role="group" aria-label={label}>
      {children}
    </div>
  );
}

export function DataTable({
  label,
  head,
  minWidth,
  children,
}: {
  label: string;
  head: string[];
  minWidth?: number;
  children: ReactNode;
}) {
  return (
    <Scroller label={label}>
      <Table miw={minWidth} layout={minWidth ? 'auto' : 'fixed'}>
        <Table.Thead>
          <Table.Tr>
            {head.map((heading) => (
              <Table.Th key={heading}>{heading}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>{children}</Table.Tbody>
      </Table>
    </Scroller>
  );
}

export function Cells({ cells, bg }: { cells: ReactNode[]; bg?: string }) {
  return (
    <Table.Tr bg={bg}>
      {cells.map((cell, index) => (
        <Table.Td key={index}>{cell}</Table.Td>
      ))}
    </Table.Tr>
  );
}

/** Labelled values, side by side. Those without a value are left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <dl className={classes.facts}>
      {Object.entries(facts)
        .filter(([, value]) => Boolean(value) || value === 0)
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
