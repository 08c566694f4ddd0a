import type { z } from 'zod';
import { inBandVocabulary } from './script';
import type { Catalog, CatalogDocument, IfsAnswers, Role, TestDescription } from './types';

/** The words that one kit of simulators understands. */
export interface KitVocabulary {
  action: z.ZodType;
  observation: z.ZodType;
  setup: z.ZodType;
  /** The switches of its simulators, each with its value where no IFS item sets it. */
  features: Readonly<Record<Role, IfsAnswers>>;
}

export const KIT_VOCABULARIES: ReadonlyMap<string, KitVocabulary> = new Map([['in-band', inBandVocabulary]]);

type Played = Catalog & Pick<CatalogDocument, 'kit'>;

/** Why no simulator plays this test, as a sentence, or null if the catalogue's kit does. */
export function whyByHand({ kit }: Pick<CatalogDocument, 'kit'>, test: TestDescription): string | null {
  if (kit === undefined) return 'Its catalogue names no simulator kit.';
  const words = KIT_VOCABULARIES.get(kit);
  if (!words) return `This release has no simulator kit "${kit}".`;
  const unknown = (what: string, value: unknown): string =>
    `The ${kit} simulators do not know the ${what} ${JSON.stringify(value)}.`;
  if (test.setup && !words.setup.safeParse(test.setup).success) return unknown('set-up', test.setup);
  for (const { number, type, action, expects = [] } of test.steps) {
    if (type === 'stimulus') {
      if (!action) return `Step ${number} has no action for a simulator.`;
      if (!words.action.safeParse(action).success) return unknown(`action of step ${number},`, action);
    } else {
      if (expects.length === 0) return `Step ${number} has no observation for a simulator.`;
      const strange = expects.find((observation) => !words.observation.safeParse(observation).success);
      if (strange) return unknown(`observation of step ${number},`, strange);
    }
  }
  return null;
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
