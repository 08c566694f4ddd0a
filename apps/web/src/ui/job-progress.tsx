import { Alert, Group, Progress, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent } from 'react';
import type { JobView } from '#contract';
import { queryClient } from '../api/cache';
import { api } from '../api/client';
import { useMessage } from '../api/live';
import { queryOf } from '../api/queries';
import { refreshAll } from '../api/refresh';
import { ActionButton, SMALL } from './action-button';

/** Follows a background job by socket, and by asking in case a message is lost. */
export function JobProgress({
  job: started,
  label,
  onDone,
}: {
  job: JobView;
  label: string;
  onDone?: (job: JobView) => void;
}) {
  const options = queryOf('getJob', { jobId: started.id });
  const job =
    useQuery({ ...options, refetchInterval: ({ state }) => !state.data?.finishedAt && 2000 }).data ?? started;
  useMessage('job', (heard) => {
    if (heard.id === job.id && !job.finishedAt) queryClient.setQueryData(options.queryKey, heard);
  });
  const finish = useEffectEvent(() => {
    if (!started.finishedAt) void refreshAll();
    if (job.state === 'done') onDone?.(job);
  });
  useEffect(() => {
    if (job.finishedAt) finish();
  }, [job.finishedAt]);

  if (job.state === 'done') return null;
  if (job.finishedAt) {
    return (
      <Alert color={job.state === 'cancelled' ? 'gray' : 'red'} title={`${label}: ${job.state}`}>
        {job.message}
      </Alert>
    );
  }
  return (
    <Stack gap={6}>
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm" role="status">
          <b>{label}.</b> {job.state === 'queued' ? 'Waiting for its turn.' : job.message || 'Starting.'}
        </Text>
        <ActionButton {...SMALL} label="Stop" run={() => api.cancelJob({ jobId: job.id })} />
      </Group>
      <Progress value={Math.max(3, job.progress * 100)} animated aria-label={label} />
    </Stack>
  );
}
