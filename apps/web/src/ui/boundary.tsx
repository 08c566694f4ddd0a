import { Button, Center, Loader, Stack } from '@mantine/core';
import { useQueryErrorResetBoundary } from '@tanstack/react-query';
import { type ReactNode, Suspense, useEffect } from 'react';
import { ErrorBoundary, type FallbackProps } from 'react-error-boundary';
import { Link, useLocation } from 'react-router';
import { reachable } from '../api/connection';
import { isShut, Unreachable } from '../api/failures';
import { Empty } from './empty';
import { Problem } from './problem';

export function Loading() {
  return (
    <Center p="xl" role="status" aria-label="Loading">
      <Loader size="sm" />
    </Center>
  );
}

export function NotFound() {
  return (
    <Empty
      title="There is nothing here for you"
      action={
        <Button component={Link} to="/" variant="default">
          Go to your event
        </Button>
      }
    >
      The link may be wrong, or lead to something that your company or role does not see.
    </Empty>
  );
}

export function NeedsNetwork() {
  return <Empty title="This needs the network">It loads by itself when the service is back in reach.</Empty>;
}

function Failure({ error, resetErrorBoundary }: FallbackProps) {
  useEffect(() => reachable.subscribe(() => reachable.get() && resetErrorBoundary()), [resetErrorBoundary]);
  if (isShut(error)) return <NotFound />;
  if (error instanceof Unreachable) return <NeedsNetwork />;
  return (
    <Stack align="flex-start" p="md">
      <Problem error={error} />
      <Button variant="default" onClick={() => resetErrorBoundary()}>
        Try again
      </Button>
    </Stack>
  );
}

/** The loading and error states of whatever is inside. */
export function Boundary({ children }: { children: ReactNode }) {
  const { reset } = useQueryErrorResetBoundary();
  const { pathname } = useLocation();
  return (
    <ErrorBoundary FallbackComponent={Failure} onReset={reset} resetKeys={[pathname]}>
      <Suspense fallback={<Loading />}>{children}</Suspense>
    </ErrorBoundary>
  );
}
