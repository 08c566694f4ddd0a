import type { Network } from '#endpoints';
import type { Decision, Judgement } from '#judge';

/** Work that takes time on the network's clock. Each `yield` lets some pass, so the same code runs on either clock. */
export type Task<T = void> = Generator<void, T>;

export function* until(condition: () => boolean): Task {
  while (!condition()) yield;
}

export function* sleep({ clock }: Network, seconds: number): Task {
  const end = clock.now + seconds;
  yield* until(() => clock.now >= end);
}

export function* decided(ask: () => Judgement): Task<Decision> {
  for (;;) {
    const judgement = ask();
    if (judgement.outcome !== 'pending') return judgement;
    yield;
  }
}
