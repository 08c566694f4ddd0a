import { InputError } from '#errors';

/** Something from the wire that cannot be read. It is counted and dropped. */
export class Malformed extends InputError {
  override name = 'Malformed';
}
