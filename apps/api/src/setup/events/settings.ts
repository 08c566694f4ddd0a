import { type CatalogSet, findTest, timersWith } from '#catalog';
import type { DayPlan, EventSettings } from '#contract';
import { type AckCounts, acksWith } from '#endpoints';
import { InputError } from '#errors';
import { checkThresholds, imsTechnologies } from '#kpi';
import type { Event } from '../../generated/client';
import { checkedTechnologies } from '../catalogs/technologies';

type Required = 'name' | 'startsOn' | 'endsOn' | 'timeZone';

const USUAL_DAY: DayPlan = {
  opens: '09:00',
  closes: '18:00',
  slotMinutes: 120,
  breaks: [{ from: '13:00', to: '14:00', label: 'Lunch' }],
};

export function defaultSettings(catalogs: CatalogSet): Omit<EventSettings, Required> {
  return {
    venue: '',
    day: USUAL_DAY,
    technologies: catalogs.technologies,
    testsInScope: catalogs.combined.tests.map((test) => test.id),
    testBeds: [],
    timers: {},
    kpiThresholds: [],
    registrationDeadline: null,
    ifsDeadline: null,
  };
}

/** An event's row, with its JSON columns typed. */
export function settingsOf(event: Event): EventSettings & { acks: AckCounts } {
  const { name, venue, startsOn, endsOn, timeZone, technologies, testsInScope, testBeds } = event;
  return {
    ...{ name, venue, startsOn, endsOn, timeZone, technologies, testsInScope, testBeds },
    day: event.day as DayPlan,
    timers: event.timers as EventSettings['timers'],
    acks: acksWith(event.acks as EventSettings['acks']),
    kpiThresholds: event.kpiThresholds as EventSettings['kpiThresholds'],
    registrationDeadline: event.registrationDeadline?.toISOString() ?? null,
    ifsDeadline: event.ifsDeadline?.toISOString() ?? null,
  };
}

function checkDistinct(names: readonly string[], what: string): void {
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new InputError(`Two ${what} are named "${twice}".`);
}

/** Refuses what the catalogue does not know, and gives the settings as they are stored. */
export function checkedSettings(catalogs: CatalogSet, settings: EventSettings): EventSettings {
  const catalog = catalogs.combined;
  for (const id of settings.testsInScope) findTest(catalog, id);
  settings.kpiThresholds.forEach((set) => checkThresholds(set));
  checkDistinct(settings.testBeds, 'test beds');
  checkDistinct(
    settings.kpiThresholds.map((set) => set.name),
    'threshold sets',
  );
  return {
    ...settings,
    technologies: checkedTechnologies(settings.technologies, [
      ...new Set([...catalogs.technologies, ...imsTechnologies(catalogs)]),
    ]),
    timers: timersWith(settings.timers, catalog.timers),
    acks: acksWith(settings.acks),
    testsInScope: catalog.tests.map((test) => test.id).filter((id) => settings.testsInScope.includes(id)),
  };
}

/** A list that was written before a catalogue came, and so names none of its tests, does not leave them out. */
export function scopeWithNewTests(chosen: string[], before: CatalogSet, after: CatalogSet): string[] {
  const added = after.combined.tests.map(({ id }) => id).filter((id) => !before.find(id));
  return added.some((id) => chosen.includes(id)) ? chosen : [...chosen, ...added];
}

/** What the organiser left out stays out, and what is new comes in. Never nothing. */
function carriedOver(chosen: readonly string[], before: readonly string[], after: string[]): string[] {
  const kept = after.filter((id) => chosen.includes(id) || !before.includes(id));
  return kept.length > 0 ? kept : after;
}

/** An event's settings once its catalogues are `after`. A timer that the organiser set keeps that value. */
export function settingsUnder(after: CatalogSet, event: Event, before: CatalogSet): EventSettings {
  const settings = settingsOf(event);
  const testIds = ({ combined }: CatalogSet): string[] => combined.tests.map(({ id }) => id);
  const [was, is] = [before, after].map(({ combined }): Record<string, number> =>
    timersWith({}, combined.timers),
  );
  const overrides = Object.entries(settings.timers).filter(
    ([name, seconds]) => name in is && seconds !== was[name],
  );
  return {
    ...settings,
    technologies: carriedOver(settings.technologies, before.technologies, after.technologies),
    testsInScope: carriedOver(settings.testsInScope, testIds(before), testIds(after)),
    timers: { ...is, ...Object.fromEntries(overrides) },
  };
}
