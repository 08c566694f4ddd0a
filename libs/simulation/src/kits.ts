import { type CatalogDocument, type TestDescription, whyByHand } from '#catalog';
import { InputError } from '#errors';
import { inBandKit } from './in-band/kit';
import type { Kit } from './kit';

const KITS: ReadonlyMap<string, Kit> = new Map([['in-band', inBandKit]]);

/** The kit that plays a test. Throws an InputError if the catalogue has none, or the test has a word that it lacks. */
export function kitFor(catalog: Pick<CatalogDocument, 'kit'>, test: TestDescription): Kit {
  const [kit, byHand] = [KITS.get(catalog.kit ?? ''), whyByHand(catalog, test)];
  if (kit && !byHand) return kit;
  throw new InputError(`${test.id} is run by hand. ${byHand ?? 'Its kit has no simulators.'}`);
}
