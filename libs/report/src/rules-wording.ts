import { groupBy } from '#totals';
import type { Rules } from './model/common';
import type { Report } from './model/report';

const differs = (rules: readonly Rules[], timer: string): boolean =>
  rules.some(({ timers }) => timers[timer] !== rules[0].timers[timer]);

const timersText = (timers: Record<string, number>, shown: (name: string) => boolean = () => true): string =>
  Object.entries(timers)
    .filter(([name]) => shown(name))
    .map(([name, seconds]) => `${name}\u00a0=\u00a0${seconds}\u00a0s`)
    .join(', ');

function scopeText({ scope }: Rules): string {
  if (!scope) return 'Not recorded.';
  const { technologies, tests, testsLeftOut } = scope;
  const share = `${tests.length} of ${tests.length + testsLeftOut.length} tests`;
  const which =
    testsLeftOut.length === 0
      ? `all ${tests.length} tests`
      : testsLeftOut.length < tests.length
        ? `${share}, without ${testsLeftOut.join(', ')}`
        : `${share}: ${tests.join(', ')}`;
  return `${technologies.join(', ')}; ${which}.`;
}

function thresholdsText({ thresholds }: Rules): string {
  return [...groupBy(thresholds, ({ set }) => set)]
    .map(([set, rows]) => {
      const levels = rows.map(
        ({ kpi, bearer, highQuality, standard, basic }) =>
          `KPI\u00a0${kpi}${bearer ? ' of NG-eCall' : ''}: ${highQuality} / ${standard} / ${basic}\u00a0${kpi === 5 ? 's' : '%'}`,
      );
      return `${set === null ? '' : `By ${set}, `}${levels.join('; ')}.`;
    })
    .join('\n');
}

/** As "rules 1 and 2". */
export const rulesName = (numbers: readonly number[]): string =>
  `rules ${new Intl.ListFormat('en-GB').format(numbers.map(String))}`;

/** What was in force, as labels and texts. What differs between the sets of rules has a line for each. */
export function rulesFacts({ basis: { rules }, event }: Report): [label: string, text: string][] {
  if (!rules) return [['Timers', timersText(event.timers) || 'Not recorded.']];
  const fact = (label: string, textOf: (set: Rules) => string): [string, string][] => {
    const alike = [...groupBy(rules, textOf)];
    if (alike.length === 1) return alike[0][0] ? [[label, alike[0][0]]] : [];
    return alike.map(([text, sets]) => [
      `${label}, ${rulesName(sets.map(({ number }) => number))}`,
      text || 'None.',
    ]);
  };
  return [
    ...fact('Timers', ({ timers }) => timersText(timers, (name) => !differs(rules, name))),
    ...fact('Timers', ({ timers }) => timersText(timers, (name) => differs(rules, name))),
    ...fact('KPI thresholds', thresholdsText),
    ...fact('In scope', scopeText),
  ];
}

/** The timers of a run's rules that are not the same in all of the report's. */
export function differingTimers({ basis: { rules = [] } }: Report, numbers: readonly number[]): string {
  return [...new Set(rules.flatMap(({ timers }) => Object.keys(timers)))]
    .filter((name) => differs(rules, name))
    .flatMap((name) => {
      const values = new Set(numbers.flatMap((number) => rules[number - 1].timers[name] ?? []));
      return values.size > 0 ? `${name} = ${[...values].join(' and ')} s` : [];
    })
    .join(', ');
}
