import { useState } from 'react';

/** For an upload whose refusal is shown beside its button, until the next try. */
export function useInlineProblem() {
  const [problem, setProblem] = useState<unknown>();
  async function attempt(work: () => Promise<unknown>) {
    setProblem(undefined);
    try {
      await work();
    } catch (error) {
      setProblem(error);
    }
  }
  return [problem, attempt] as const;
}
