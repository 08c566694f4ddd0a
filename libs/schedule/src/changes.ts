import { pairKey, sessionKey } from './roster';
import type { Changes, PlannedSession, Session } from './types';

export function changesBetween(previous: readonly Session[], sessions: readonly PlannedSession[]): Changes {
  const before = new Set(previous.map(sessionKey));
  const after = new Set(sessions.map(sessionKey));
  const gone = new Map<string, Session[]>();
  for (const session of previous) {
    if (after.has(sessionKey(session))) continue;
    if (!gone.has(pairKey(session))) gone.set(pairKey(session), []);
    gone.get(pairKey(session))?.push(session);
  }

  const changes: Omit<Changes, 'dropped'> = { kept: [], moved: [], added: [] };
  for (const session of sessions) {
    if (before.has(sessionKey(session))) {
      changes.kept.push(session);
      continue;
    }
    const origin = gone.get(pairKey(session))?.pop();
    if (origin) changes.moved.push({ ...session, from: origin.slot });
    else changes.added.push(session);
  }
  return { ...changes, dropped: [...gone.values()].flat() };
}
