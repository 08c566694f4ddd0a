import { InputError } from '#errors';
import type { Message } from './message';

/** Something from the wire that cannot be read. It is counted and dropped. */
export class Malformed extends InputError {
  override name = 'Malformed';
}

/** A message whose headers could be read, so that a request can still be refused (RFC 3261, 18.3). */
export class UnreadableBody extends Malformed {
  constructor(
    why: string,
    readonly head: Message,
    readonly status = 400,
  ) {
    super(why);
  }
}
