import { useMutation } from '@tanstack/react-query';
import { useRef } from 'react';
import { refreshAll } from '../api/refresh';
import { notifyDone } from './problem';

export interface ActionOptions {
  /** Said when it has worked. */
  done?: string;
  /** It only reads, or writes to the outbox: there is nothing to read again afterwards. */
  local?: boolean;
  onError?: (error: unknown) => void;
}

/** Runs a change, then reads again whatever is on the screen. */
export function useAction<Input = void>(
  run: (input: Input) => unknown,
  { done, local, onError }: ActionOptions = {},
) {
  const running = useRef(false);
  const { mutate, isPending, error } = useMutation({
    async mutationFn(input: Input) {
      await run(input);
      if (done) notifyDone(done);
      if (!local) await refreshAll();
    },
    onError(error) {
      onError?.(error);
      if (!local) void refreshAll();
    },
    onSettled: () => void (running.current = false),
  });
  /** As `mutate`, unless it is under way: `isPending` reaches the page too late for a double click. */
  function start(input: Input, onSuccess?: () => void): void {
    if (running.current) return;
    running.current = true;
    mutate(input, { onSuccess });
  }
  return { mutate, start, isPending, error };
}
