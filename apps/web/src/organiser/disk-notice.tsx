import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { DiskName } from '#contract';
import { queryOf } from '../api/queries';

const ASK_EVERY_MS = 60_000;

const STAKES: Record<DiskName, string> = {
  database: "Without room, files are refused, and then results: those wait in the testers' browsers.",
  spool: 'Without room, uploads are refused.',
};

/** On each of an organiser's pages, from well before a disk of the service is full. */
export function DiskNotice() {
  const status = useQuery({ ...queryOf('getStatus', {}), refetchInterval: ASK_EVERY_MS }).data;
  return status?.disks.map(({ disk, state, message }) => (
    <Alert key={disk} color={state === 'full' ? 'red' : 'yellow'} title={message} mb="md" py="xs">
      {STAKES[disk]} Ask whoever runs the service to free some space.
    </Alert>
  ));
}
