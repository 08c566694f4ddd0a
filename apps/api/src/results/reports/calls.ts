import type { CallInput } from '#report';
import { type CallGroup, callGroups } from '../../testing/sessions/call-groups.queries';
import { CALLS_THAT_COUNT, ownSecondsOf } from '../../testing/calls/store-calls';
import type { Tx } from '../../platform/database/database';

const asInput = ({ count, blockedSeconds, msdSeconds, own, ...outcome }: CallGroup): CallInput => ({
  ...outcome,
  blockedSeconds: null,
  alike: { count, blockedSeconds, msdSeconds, own },
});

/** The calls of each session, by its id. The database groups them: a sheet may hold millions. */
export async function groupedCalls(tx: Tx, sessionIds: readonly string[]): Promise<Map<string, CallInput[]>> {
  const calls = new Map(sessionIds.map((id) => [id, [] as CallInput[]]));
  for (const group of await callGroups(tx, sessionIds)) calls.get(group.sessionId)?.push(asInput(group));
  return calls;
}

/** A session's first `listed` calls one by one, and the rest in groups. */
export async function listedCalls(tx: Tx, sessionId: string, listed: number): Promise<CallInput[]> {
  const first = await tx.callRecord.findMany({
    where: { sessionId, ...CALLS_THAT_COUNT },
    omit: { notes: true },
    orderBy: { id: 'asc' },
    take: listed,
  });
  const rest = first.length < listed ? [] : await callGroups(tx, [sessionId], first[listed - 1].id);
  return [
    ...first.map((row) => ({
      ...row,
      ...ownSecondsOf(row),
      at: row.time ?? (row.importId ? null : row.at.toISOString()),
    })),
    ...rest.map(asInput),
  ];
}
