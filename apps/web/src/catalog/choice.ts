import type { CatalogSet } from '#catalog';
import type { CatalogSummary } from '#contract';

/** A change that an organiser has asked to see. */
export interface Proposal {
  title: string;
  /** What was in force when they asked. */
  from: CatalogSet;
  incoming?: CatalogSummary & { notices?: string[] };
  /** The hash of the one that goes. Left out, an incoming catalogue takes the place of its namesake. */
  outgoing?: string;
  /** The choice of catalogues and technologies is not up for change. */
  settled?: boolean;
}

/** A catalogue that the event could have, with the technologies that it would serve. */
export interface Choice {
  hash: string;
  version: string;
  standard: string;
  offers: string[];
  used: boolean;
  technologies: string[];
}

const idsOf = (technologies: readonly { id: string }[]) => technologies.map(({ id }) => id);

/** What the organiser most likely means. */
export function firstChoices({ from, incoming, outgoing }: Proposal): Choice[] {
  const going = outgoing ?? from.uses.find(({ catalog }) => catalog.name === incoming?.name)?.hash;
  const inForce = from.uses.map(({ hash, catalog, technologies }) => ({
    hash,
    version: catalog.version,
    standard: catalog.standard,
    offers: idsOf(catalog.technologies),
    used: hash !== going || hash === incoming?.hash,
    technologies,
  }));
  if (!incoming || inForce.some(({ hash }) => hash === incoming.hash)) return inForce;

  const { hash, version, standard } = incoming;
  const offers = idsOf(incoming.technologies);
  const replaced = inForce.find((of) => of.hash === going);
  const free = offers.filter((id) => !inForce.some((of) => of.used && of.technologies.includes(id)));
  const kept = free.filter((id) => !replaced?.offers.includes(id) || replaced.technologies.includes(id));
  const choice = {
    hash,
    version,
    standard,
    offers,
    used: true,
    technologies: kept.length > 0 ? kept : offers,
  };
  const choices = inForce.toSpliced(replaced ? inForce.indexOf(replaced) : inForce.length, 0, choice);
  return choose(choices, choice);
}

/** A technology has one catalogue, so the changed one takes its own from the others. One left with none goes. */
export const choose = (choices: readonly Choice[], changed: Choice): Choice[] =>
  choices.map((choice) => {
    if (choice.hash === changed.hash) return changed;
    if (!changed.used || !choice.used) return choice;
    const technologies = choice.technologies.filter((id) => !changed.technologies.includes(id));
    return technologies.length > 0 ? { ...choice, technologies } : { ...choice, used: false };
  });
