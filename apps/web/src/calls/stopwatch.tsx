import { IconStopwatch } from '@tabler/icons-react';
import { useState } from 'react';
import { clockSkew } from '../api/connection';
import { useNow } from '../event/time';
import { KeyButton } from '../session/key-button';

export function useStopwatch() {
  const [{ since, seconds }, set] = useState<{ since?: number; seconds?: number }>({});
  const read = () => (since === undefined ? (seconds ?? null) : (Date.now() - since) / 1000);
  return {
    since,
    seconds,
    read,
    reset: () => set({}),
    toggle: () => set(since === undefined ? { since: Date.now() } : { seconds: read()! }),
  };
}

function Elapsed({ since }: { since: number }) {
  return `${Math.max(0, (useNow(100) - clockSkew.get() - since) / 1000).toFixed(1)} s`;
}

/** Times how long voice is blocked. */
export function Stopwatch({ since, seconds, toggle }: ReturnType<typeof useStopwatch>) {
  const stopped = seconds === undefined ? 'Time the blocking' : `Blocked ${seconds.toFixed(1)} s`;
  return (
    <KeyButton letter="T" size="lg" miw={240} leftSection={<IconStopwatch size={20} />} onPress={toggle}>
      {since === undefined ? (
        stopped
      ) : (
        <span>
          Stop at voice: <Elapsed since={since} />
        </span>
      )}
    </KeyButton>
  );
}
