import { Badge, Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { SessionListing } from '#contract';
import { useEvent } from '../event/context';
import { SMALL } from '../ui/action-button';
import { Row, Rows } from '../ui/lists';
import { ReviewBadge, totalOf, VerdictTally } from '../ui/verdict';
import { bedName, dotted, pairName } from '../ui/words';

export const hasResults = ({ results }: SessionListing) => results !== null && totalOf(results.verdicts) > 0;

export function SessionStanding({ session: { status, results } }: { session: SessionListing }) {
  return (
    <>
      {status === 'proposed' && <Badge color="yellow">Proposed</Badge>}
      {results && (
        <VerdictTally counts={results.verdicts} lineOnly={results.lineOnly} skipped={results.skippedChecks} />
      )}
      {results && results.review !== 'open' && <ReviewBadge review={results.review} />}
    </>
  );
}

interface Props {
  sessions: SessionListing[];
  /** The part of the session that a row leads to. */
  tab?: string;
  limit?: number;
  actions?: (session: SessionListing) => ReactNode;
}

export function SessionRows({ sessions, tab = 'tests', limit = Infinity, actions }: Props) {
  const { times, path } = useEvent();
  const [all, setAll] = useState(false);
  return (
    <>
      <Rows>
        {sessions.slice(0, all ? undefined : limit).map((session) => (
          <Row
            key={session.id}
            title={pairName(session.devices)}
            to={session.results ? path('sessions', session.id, tab) : undefined}
            about={dotted(
              session.slot ? times.slot(session.slot) : 'Private practice',
              bedName(session.testBed),
            )}
          >
            {actions ? actions(session) : <SessionStanding session={session} />}
          </Row>
        ))}
      </Rows>
      {!all && sessions.length > limit && (
        <Button {...SMALL} w="fit-content" onClick={() => setAll(true)}>
          Show all {sessions.length}
        </Button>
      )}
    </>
  );
}
