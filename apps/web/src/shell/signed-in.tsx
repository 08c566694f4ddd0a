import { useEffect } from 'react';
import { Navigate, Outlet, useLocation } from 'react-router';
import type { Me } from '#contract';
import { useSocket } from '../api/live';
import { useMe } from '../api/queries';
import { prepareForOffline } from '../parts';

function Connected({ me }: { me: Me }) {
  useSocket(me.csrfToken);
  useEffect(() => void prepareForOffline(), []);
  return <Outlet />;
}

/** Sends a visitor to sign in, and back here afterwards. */
export function SignedIn() {
  const me = useMe();
  const { pathname, search } = useLocation();
  if (!me) return <Navigate to="/sign-in" state={{ from: pathname + search }} replace />;
  return <Connected key={me.id} me={me} />;
}
