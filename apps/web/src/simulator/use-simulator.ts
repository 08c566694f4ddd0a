import { useQuery } from '@tanstack/react-query';
import { queryOf } from '../api/queries';
import { useSession } from '../session/context';
import { useWritable } from '../session/lock';

/** Simulators alone run on the virtual clock. One that faces a real device runs on the SIP line. */
export function useSimulator() {
  const { id: sessionId, devices } = useSession();
  const virtual = devices.every(({ simulated }) => simulated);
  const mixed = !virtual && devices.some(({ simulated }) => simulated);
  const line = useQuery({ ...queryOf('getSessionLine', { sessionId }), enabled: mixed }).data;
  return { line, canRun: useWritable() && (virtual || Boolean(line?.status && line.simulator)) };
}
