import { InputError } from '#errors';

/** How many of each acknowledgement the simulated PSAP sends. Each blocks the voice channel for 0.4 s. */
export interface AckCounts {
  /** LL-ACKs. */
  link: number;
  /** AL-ACKs. */
  application: number;
}

/** TS 26.267 asks for five acknowledgements of one type, and the AL-ACKs are five. */
export const DEFAULT_ACKS: AckCounts = { link: 2, application: 5 };

/** An IVS needs up to three AL-ACKs in a row to accept one. The LL-ACK may be left out. */
export const ACK_LIMITS = { link: { min: 0, max: 10 }, application: { min: 3, max: 10 } } as const;

/** The defaults with an event's overrides, which are checked. */
export function acksWith({
  link = DEFAULT_ACKS.link,
  application = DEFAULT_ACKS.application,
}: Partial<AckCounts> = {}): AckCounts {
  for (const [name, count, { min, max }] of [
    ['LL-ACKs', link, ACK_LIMITS.link],
    ['AL-ACKs', application, ACK_LIMITS.application],
  ] as const) {
    if (!Number.isInteger(count) || count < min || count > max)
      throw new InputError(`The number of ${name} must be a whole number from ${min} to ${max}.`);
  }
  return { link, application };
}
