import { ApiError, type RequestOf, type ResponseOf, type RouteName } from '#contract';
import { InputError } from '#errors';
import { call } from '../api/client';
import { createStore } from '../api/store';
import { currentUser } from '../api/user';

/** For each person and session, the time of the newest approval or ruling that they have agreed to withdraw. */
export const consents = createStore<Record<string, string | undefined>>({});

const keyOf = (sessionId: string) => `${currentUser()?.id} ${sessionId}`;

/** The `mayWithdraw` for a change that I make now. */
export const consentFor = (sessionId: string, given = consents.get()) => given[keyOf(sessionId)] ?? 'none';

export const allowWithdrawing = (sessionId: string, upTo: string) =>
  consents.set({ ...consents.get(), [keyOf(sessionId)]: upTo });

/** The consent that the service asks for, if that is why it refused. */
export const consentAskedBy = (error: unknown) =>
  error instanceof ApiError && error.problem.code === 'would-withdraw'
    ? String(error.problem.current)
    : undefined;

export function callWithConsent<Name extends RouteName>(
  name: Name,
  request: RequestOf<Name>,
  mayWithdraw: string,
) {
  return call(name, { ...request, query: { ...(request as { query?: object }).query, mayWithdraw } });
}

/** What `ConsentDialog` shows. */
export const question = createStore<{ message: string; answer: (yes: boolean) => void } | null>(null);

function ask(message: string): Promise<boolean> {
  question.get()?.answer(false);
  return new Promise((resolve) => {
    const answer = (yes: boolean) => {
      question.set(null);
      resolve(yes);
    };
    question.set({ message, answer });
  });
}

/** Calls a route that changes a session, and asks first if that costs an approval or the ruling. Throws on a no. */
export async function changeSession<Name extends RouteName>(
  name: Name,
  request: RequestOf<Name> & { sessionId: string },
): Promise<ResponseOf<Name>> {
  for (;;) {
    try {
      return await callWithConsent<Name>(name, request, consentFor(request.sessionId));
    } catch (error) {
      const upTo = consentAskedBy(error);
      if (!upTo) throw error;
      if (!(await ask((error as ApiError).message))) throw new InputError('Nothing was changed.');
      allowWithdrawing(request.sessionId, upTo);
    }
  }
}
