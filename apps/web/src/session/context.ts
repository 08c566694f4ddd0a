import { createContext, use } from 'react';
import type { SessionView } from '#contract';

export const SessionContext = createContext<SessionView | null>(null);

export const useSession = () => use(SessionContext)!;
