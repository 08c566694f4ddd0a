import type { Technology } from '#contract';
import type { Author } from '../../platform/http/actor';
import { testOf } from '../runs/run-log';
import type { SessionInChange } from '../sessions/session-changes';

export interface About {
  technology?: Technology;
  testId?: string;
}

/** Where in a session a note belongs. */
export function placeIn(
  session: SessionInChange,
  about: About,
): { sessionId: string; technology: Technology | null; testId: string | null } {
  return {
    sessionId: session.id,
    technology: about.technology ?? null,
    testId: about.testId ? testOf(session, about.testId).id : null,
  };
}

export const signedBy = ({ name, companyId }: Author): { author: string; companyId: string | null } => ({
  author: name,
  companyId,
});
