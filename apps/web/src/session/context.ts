import { createContext, use } from 'react';
import type { SessionView } from '#contract';
import type { CatalogsByHash } from '../api/catalogs';

export const SessionContext = createContext<SessionView | null>(null);

export const useSession = () => use(SessionContext)!;

/** Every catalogue that the session's sheets and their runs name. */
export const SessionCatalogs = createContext<CatalogsByHash>({});
