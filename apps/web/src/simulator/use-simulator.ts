import { useQuery } from '@tanstack/react-query';
import { queryOf } from '../api/queries';
import { useSession } from '../session/context';

/** Simulators alone run on the virtual clock. One that faces a real device runs on the SIP line. */
export function useSimulator() {
  const { id: sessionId, devices, status } = useSession();
  const virtual = devices.every(({ simulated }) => simulated);
  const mixed = !virtual && devices.some(({ simulated }) => simulated);
  const line = useQuery({ ...queryOf('getSessionLine', { sessionId }), enabled: mixed }).data;
  return { line, canRun: status === 'confirmed' && (virtual || Boolean(line?.status && line.simulator)) };
}
