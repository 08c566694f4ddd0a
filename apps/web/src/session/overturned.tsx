import { Badge } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { queryOf } from '../api/queries';
import { useEvent } from '../event/context';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { dotted } from '../ui/words';
import { useSession } from './context';
import { describeEntry, remarkOn, type Row as LogRow } from './entries';

/** Who failed a step and what they saw, and who took that back. */
export function useOverturnedWords() {
  const { times } = useEvent();
  const by = (row: LogRow) => {
    const remark = remarkOn(row);
    return `by ${row.author ?? 'you'}${row.at ? ` at ${times.second(row.at)}` : ''}${remark ? ` (${remark})` : ''}`;
  };
  return (failure: LogRow, undo: LogRow | null) =>
    `${describeEntry(failure.entry)}, ${by(failure)}. ${undo ? `Undone ${by(undo)}.` : 'The test was run again.'}`;
}

/** Beside the verdicts that are to be approved or ruled on, the failures that they no longer show. */
export function OverturnedFailures() {
  const { path } = useEvent();
  const sessionId = useSession().id;
  const inWords = useOverturnedWords();
  const failures = useQuery(queryOf('listOverturnedFailures', { sessionId })).data ?? [];
  if (failures.length === 0) return null;
  return (
    <Card title="Failures that no longer count" about="The verdicts above do not show these.">
      <Rows>
        {failures.map(({ technology, testId, attempt, failure, undo }) => (
          <Row
            key={`${technology} ${testId} ${attempt} ${failure.position}`}
            title={dotted(testId, technology, (attempt > 1 || !undo) && `attempt ${attempt}`)}
            to={`${path('sessions', sessionId, 'tests', technology, testId)}?attempt=${attempt}`}
            about={inWords(failure, undo)}
          >
            <Badge color="yellow">{undo ? 'Undone' : 'Run again'}</Badge>
          </Row>
        ))}
      </Rows>
    </Card>
  );
}
