import type { BoardResults } from '#contract';
import { useEvent } from '../event/context';
import { Empty } from '../ui/empty';
import { Dialog } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Paged } from '../ui/paged';
import { ReviewBadge } from '../ui/verdict';
import { dotted, ownerOf, pairName } from '../ui/words';

interface Props {
  test?: BoardResults['tests'][number];
  simulated: boolean;
  onClose: () => void;
}

/** The sessions in which a test failed. Each leads to the test on its sheet. */
export function FailuresDialog({ test, simulated, onClose }: Props) {
  const { eventId, path } = useEvent();
  if (!test) return null;
  const { testId, title } = test;
  return (
    <Dialog opened onClose={onClose} title={`NO in ${testId}: ${title}`} size="lg">
      <Paged
        name="failures"
        route="listFailures"
        request={{ eventId, query: { testId, simulated } }}
        empty={<Empty title="No session fails this test now" />}
      >
        {(failures) => (
          <Rows>
            {failures.map(({ sessionId, technology, review, devices }) => (
              <Row
                key={sessionId + technology}
                title={pairName(devices)}
                about={dotted(technology, ...new Set(devices.map(ownerOf)))}
                to={path('sessions', sessionId, 'tests', technology, testId)}
              >
                <ReviewBadge review={review} />
              </Row>
            ))}
          </Rows>
        )}
      </Paged>
    </Dialog>
  );
}
