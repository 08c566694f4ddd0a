import { useEffect, useState } from 'react';
import { useMe } from '../api/queries';
import type { Projection } from './entries';

const SETTLE_MS = 600;

/** True for a moment after the partner has moved the run on, or other steps have come: a key pressed then was meant for what stood before. */
export function useJustMoved(run: Projection | null): boolean {
  const me = useMe();
  const place = run && `${run.catalogHash} ${run.attempt} ${run.rows.length}`;
  const [settled, setSettled] = useState(place);
  // A log that has only now been read has not moved.
  if (settled === null && place !== null) setSettled(place);
  useEffect(() => {
    if (place === null) return;
    const timer = setTimeout(() => setSettled(place), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [place]);
  if (run && settled && !settled.startsWith(run.catalogHash)) return true;
  const last = run?.rows.at(-1);
  return settled !== place && last !== undefined && !last.unsent && last.author !== me?.name;
}
