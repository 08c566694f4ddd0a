import { Navigate, useNavigate, useParams } from 'react-router';
import { useEvent } from '../event/context';
import { NotFound } from '../ui/boundary';
import { Empty } from '../ui/empty';
import { useSession } from './context';
import { hasBegun } from './entries';
import classes from './sheet.module.css';
import { type SheetView, useListedTests } from './sheet-tests';
import { TestList } from './test-list';
import { TestPanel } from './test-panel';
import { useKeys } from './use-keys';

/** Opens the test under way, or else the first still to do. */
export function SheetStart() {
  const { id, sheets } = useSession();
  const { path } = useEvent();
  const all = sheets.flatMap(({ technology, tests }) => tests.map((test) => ({ ...test, technology })));
  const first =
    all.find(({ run }) => hasBegun(run) && !run?.verdict) ??
    all.find(({ applicable, run }) => applicable && !hasBegun(run)) ??
    all.at(0);
  if (!first)
    return (
      <Empty title="This session has no tests">
        Its devices share no technology, or no test is in scope. Ask the organiser.
      </Empty>
    );
  return <Navigate to={path('sessions', id, 'tests', first.technology, first.testId)} replace />;
}

function OpenSheet({ sheet, testId }: { sheet: SheetView; testId: string }) {
  const session = useSession();
  const { path } = useEvent();
  const navigate = useNavigate();
  const { technology } = sheet;
  const tests = useListedTests()(sheet);
  const index = tests.findIndex((test) => test.testId === testId);
  const isOpen = (test: (typeof tests)[number]) => test.applicable || test.run !== null;
  const [previous, next] = [tests.slice(0, index).findLast(isOpen), tests.slice(index + 1).find(isOpen)].map(
    (test) => test && path('sessions', session.id, 'tests', technology, test.testId),
  );
  const onward = next ?? path('sessions', session.id, 'review');
  useKeys({ n: () => void navigate(onward), b: previous ? () => void navigate(previous) : undefined });
  return (
    <div className={classes.sheet}>
      <TestList technology={technology} tests={tests} current={testId} />
      <TestPanel
        key={`${technology}/${testId}`}
        address={{ sessionId: session.id, technology, testId }}
        entry={tests[index]}
        onward={{ to: onward, label: next ? 'Next test' : 'Go to approval' }}
      />
    </div>
  );
}

export function Sheet() {
  const { technology, testId = '' } = useParams();
  const sheet = useSession().sheets.find((of) => of.technology === technology);
  if (!sheet?.tests.some((test) => test.testId === testId)) return <NotFound />;
  return <OpenSheet sheet={sheet} testId={testId} />;
}
