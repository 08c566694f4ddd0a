import type { z } from 'zod';
import { imsVocabulary } from './ims-script';
import { inBandVocabulary } from './script';
import type { Catalog, CatalogDocument, IfsAnswers, Role, TestDescription, TestStep } from './types';

/** The words that one kit of simulators understands. */
export interface KitVocabulary {
  action: z.ZodType;
  observation: z.ZodType;
  setup: z.ZodType;
  /** The switches of its simulators, each with its value where no IFS item sets it. */
  features: Readonly<Record<Role, IfsAnswers>>;
}

export const KIT_VOCABULARIES: ReadonlyMap<string, KitVocabulary> = new Map<string, KitVocabulary>([
  ['in-band', inBandVocabulary],
  ['ims', imsVocabulary],
]);

type Played = Catalog & Pick<CatalogDocument, 'kit'>;

type Named = Pick<CatalogDocument, 'kit'>;

const noKit = ({ kit }: Named): string =>
  kit === undefined ? 'Its catalogue names no simulator kit.' : `This release has no simulator kit "${kit}".`;

const unknown = ({ kit }: Named, what: string, value: unknown): string =>
  `The ${kit} simulators do not know the ${what} ${JSON.stringify(value)}.`;

/** Why no simulator plays this step, as a sentence, or null if the catalogue's kit does. */
export function whyStepByHand(
  catalog: Named,
  { number, type, action, expects = [] }: TestStep,
): string | null {
  const words = KIT_VOCABULARIES.get(catalog.kit ?? '');
  if (!words) return noKit(catalog);
  if (type === 'stimulus') {
    if (!action) return `Step ${number} has no action for a simulator.`;
    return words.action.safeParse(action).success
      ? null
      : unknown(catalog, `action of step ${number},`, action);
  }
  if (expects.length === 0) return `Step ${number} has no observation for a simulator.`;
  const strange = expects.find((observation) => !words.observation.safeParse(observation).success);
  return strange ? unknown(catalog, `observation of step ${number},`, strange) : null;
}

/** As `whyStepByHand`, for a test's set-up and all its steps. */
export function whyByHand(catalog: Named, { setup, steps }: TestDescription): string | null {
  const words = KIT_VOCABULARIES.get(catalog.kit ?? '');
  if (!words) return noKit(catalog);
  if (setup && !words.setup.safeParse(setup).success) return unknown(catalog, 'set-up', setup);
  return steps.map((step) => whyStepByHand(catalog, step)).find(Boolean) ?? null;
}

/** A form's answers under the names of the kit's switches. An item without an answer leaves its switch unset. */
export function kitAnswers(catalog: Played, role: Role, answers: IfsAnswers): IfsAnswers {
  const switches = KIT_VOCABULARIES.get(catalog.kit ?? '')?.features[role] ?? {};
  const features = { ...switches };
  for (const item of catalog.ifsItems) {
    const feature = item.feature ?? item.id;
    if (item.role !== role || !Object.hasOwn(switches, feature)) continue;
    if (answers[item.id]) features[feature] = answers[item.id];
    else delete features[feature];
  }
  return features;
}
