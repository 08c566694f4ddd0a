import { Anchor, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { IconChevronLeft } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Boundary } from './boundary';

interface Props {
  title: string;
  about?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

function Heading({ title, about, actions, order }: Props & { order: 1 | 2 }) {
  return (
    <Group justify="space-between" align="flex-start" gap="sm">
      <Stack gap={2} flex="1 1 16rem" miw={0}>
        <Title order={order}>{title}</Title>
        {about && (
          <Text c="dimmed" size="sm" component="div">
            {about}
          </Text>
        )}
      </Stack>
      {actions && <Group gap="xs">{actions}</Group>}
    </Group>
  );
}

export function Page({
  back,
  width,
  children,
  ...heading
}: Props & { back?: { to: string; label: string }; width?: number }) {
  return (
    <Stack maw={width} mx="auto">
      <title>{`${heading.title} · ecall-interop`}</title>
      {back && (
        <Anchor component={Link} to={back.to} size="sm" mb={-10} w="fit-content">
          <Group gap={2} component="span">
            <IconChevronLeft size={16} />
            {back.label}
          </Group>
        </Anchor>
      )}
      <Heading {...heading} order={1} />
      <Boundary>{children}</Boundary>
    </Stack>
  );
}

/** A titled part of a page, which loads and fails by itself. */
export function Card({ children, ...heading }: Props) {
  return (
    <Paper withBorder p="md" component="section" aria-label={heading.title} miw={0}>
      <Stack gap="sm">
        <Heading {...heading} order={2} />
        <Boundary>{children}</Boundary>
      </Stack>
    </Paper>
  );
}
