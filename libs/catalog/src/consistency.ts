import type { z } from 'zod';
import { messageOf } from '#errors';
import { conjunctsOf, itemsOf, OPERATORS, parseCondition } from './condition';
import { KIT_VOCABULARIES } from './kits';
import { CATALOG_LIMITS, type ListName, type ROW_SCHEMAS } from './schema';

export type Path = (string | number)[];

export interface Fault {
  path: Path;
  message: string;
}

type Row<Name extends ListName> = z.output<(typeof ROW_SCHEMAS)[Name]>;

export type TestLinks = Partial<Pick<Row<'tests'>, 'group' | 'configuration' | 'applicability'>>;

/** What could be read of a document: a malformed row has only its id, so that it causes no faults elsewhere. */
export type Salvage = { kit?: string; links: TestLinks[] } & {
  [Name in ListName]: { id: string; row?: Row<Name> }[];
};

type Known = (list: ListName, id: string | number) => boolean;

const fault = (message: string, ...path: Path): Fault => ({ path, message });

/** These are looked for in a malformed test too, so that a slip in one step does not hide them. */
function* linkFaults(test: TestLinks, known: Known): Generator<Fault> {
  if (test.group && !known('groups', test.group)) yield fault(`there is no group ${test.group}`, 'group');
  if (test.configuration && !known('configurations', test.configuration))
    yield fault(`there is no configuration ${test.configuration}`, 'configuration');
  const conditions: string[] = [];
  for (const text of test.applicability?.filter(Boolean) ?? []) {
    try {
      conditions.push(...conjunctsOf(text));
      for (const item of itemsOf(parseCondition(text)))
        if (!known('ifsItems', item)) yield fault(`there is no IFS item ${item}`, 'applicability');
    } catch (error) {
      yield fault(messageOf(error).replace(/\.$/, ''), 'applicability');
    }
  }
  // The stored spelling must pass this check again.
  const { conditions: most, condition: longest } = CATALOG_LIMITS;
  if (conditions.length > most || conditions.some(({ length }) => length > longest))
    yield fault(
      `has more than ${most} conditions, or one of more than ${longest} characters`,
      'applicability',
    );
}

function* testFaults(test: Row<'tests'>, known: Known): Generator<Fault> {
  if (test.kpi && !known('kpis', test.kpi)) yield fault(`the catalogue has no KPI ${test.kpi}`, 'kpi');
  if (test.leastGrade && !test.kpi) yield fault('only a test with a KPI has a grade', 'leastGrade');
  if (!test.steps.some(({ type }) => type !== 'stimulus'))
    yield fault('no step verifies or checks anything, so the test could not fail', 'steps');

  const closing = test.steps.findIndex(({ repeatFrom }) => repeatFrom !== undefined);
  const grade = test.steps.findLastIndex(({ type }) => type === 'check');
  if (test.kpi && grade <= closing)
    yield fault('a test with a KPI needs a check for its grade, after any step that repeats', 'kpi');
  for (const [index, step] of test.steps.entries()) {
    const at = (message: string, field: string): Fault => fault(message, 'steps', index, field);
    const { number, type, repeatFrom, expects = [] } = step;
    if (number !== index + 1) yield at(`is ${number}, but this is step ${index + 1} of the test`, 'number');
    if (step.decisive && type !== 'check') yield at('only a check can be marked as decisive', 'decisive');
    if (step.action && type !== 'stimulus') yield at('only a stimulus has an action', 'action');
    if (expects.length > 0 && type === 'stimulus') yield at('a stimulus has no observations', 'expects');
    if (expects.some(({ see }) => see === 'kpi-grade') && !(test.kpi && index === grade))
      yield at('kpi-grade belongs to the last check of a test with a KPI', 'expects');
    if (repeatFrom === undefined) continue;
    if (type !== 'stimulus') yield at('only a stimulus can repeat', 'repeatFrom');
    if (repeatFrom < 1 || repeatFrom > index) yield at('must be the number of an earlier step', 'repeatFrom');
    if (index > closing) yield at(`a test has one loop, and step ${closing + 1} closes it`, 'repeatFrom');
  }
}

function* kpiFaults({ kpi, unit, testId, thresholds }: Row<'kpis'>, known: Known): Generator<Fault> {
  const [wanted, most] = kpi === 5 ? ['s', 3600] : ['%', 100];
  if (unit !== wanted) yield { path: ['unit'], message: `KPI ${kpi} is in ${wanted}` };
  if (!known('tests', testId)) yield { path: ['testId'], message: `there is no test ${testId}` };
  const levels = [thresholds.highQuality, thresholds.standard, thresholds.basic];
  const [low, middle, high] = kpi === 5 ? levels : levels.reverse();
  if (!(low <= middle && middle <= high))
    yield { path: ['thresholds'], message: 'High Quality must be the strictest and Basic the mildest' };
  else if (low < 0 || high > most)
    yield { path: ['thresholds'], message: `each must be from 0 to ${most} ${wanted}` };
}

function* itemFaults({ id, role, feature }: Row<'ifsItems'>, kit = ''): Generator<Fault> {
  if (OPERATORS.includes(id.toUpperCase())) yield { path: ['id'], message: 'is a reserved word' };
  const features = KIT_VOCABULARIES.get(kit)?.features[role];
  if (feature && features && !Object.hasOwn(features, feature)) {
    const message = `the ${kit} ${role} has no switch ${feature}; it has ${Object.keys(features).join(', ')}`;
    yield { path: ['feature'], message };
  }
}

/** The faults that lie between the parts of a document. */
export function inconsistencies({ kit, links, ...lists }: Salvage): Fault[] {
  const faults: Fault[] = [];
  const known: Known = (list, id) => lists[list].some((of) => of.id === String(id));

  function each<Name extends ListName>(name: Name, check: (row: Row<Name>) => Iterable<Fault>): void {
    const seen = new Set<string>();
    (lists as Salvage)[name].forEach(({ id, row }, index) => {
      // Forms and call logs are read in any letter case.
      if (id && seen.has(id.toLowerCase())) faults.push({ path: [name, index], message: 'is listed twice' });
      seen.add(id.toLowerCase());
      for (const { path, message } of row ? check(row as Row<Name>) : [])
        faults.push({ path: [name, index, ...path], message });
    });
  }

  for (const name of ['technologies', 'groups', 'configurations', 'timers'] as const) each(name, () => []);
  each('ifsItems', (item) => itemFaults(item, kit));
  for (const [index, test] of links.entries())
    for (const { path, message } of linkFaults(test, known))
      faults.push(fault(message, 'tests', index, ...path));
  each('tests', (test) => testFaults(test, known));
  each('kpis', (kpi) => kpiFaults(kpi, known));
  for (const name of ['readings', 'kpiReadings'] as const) {
    each(name, ({ tests = [] }) =>
      tests
        .filter((id) => !known('tests', id))
        .map((id) => ({ path: ['tests'], message: `there is no test ${id}` })),
    );
  }
  return faults;
}
