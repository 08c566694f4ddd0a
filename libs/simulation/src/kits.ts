import { type CatalogDocument, type TestDescription, whyByHand } from '#catalog';
import { InputError } from '#errors';
import { imsKit } from './ims/kit';
import { inBandKit } from './in-band/kit';
import type { Kit } from './kit';

const KITS: ReadonlyMap<string, Kit> = new Map([
  ['in-band', inBandKit],
  ['ims', imsKit],
]);

/** Undefined for a catalogue that is run by hand. */
export const kitOf = ({ kit }: Pick<CatalogDocument, 'kit'>): Kit | undefined => KITS.get(kit ?? '');

/** The kit that plays a test. Throws an InputError if the catalogue has none, or the test has a word that it lacks. */
export function kitFor(catalog: Pick<CatalogDocument, 'kit'>, test: TestDescription): Kit {
  const [kit, byHand] = [kitOf(catalog), whyByHand(catalog, test)];
  if (kit && !byHand) return kit;
  throw new InputError(`${test.id} is run by hand. ${byHand ?? 'Its kit has no simulators.'}`);
}
