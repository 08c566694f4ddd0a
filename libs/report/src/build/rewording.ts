import type { Report } from '../model/report';
import { FIRST_REVISION } from './sources';

/** The first revision, which cannot be edited, tells how it came by these readings. A report states only the rule. */
const RULES: Record<string, string | undefined> = {
  'ifs-status': 'An item of status o is optional. Of the items of status o.501, a device needs at least one.',
  'bas-09': 'The applicability is PSAP_PULL AND PSAP_speech.',
  'garbled-references':
    'TD_ADV_IVS_01 and 02 use the configuration eCall_CFG_02, and TD_ADV_IVS_03 uses eCall_CFG_01.',
};

const REWORDED = FIRST_REVISION.readings.flatMap(({ id, text }) => {
  const rule = RULES[id];
  return rule ? { text, rule } : [];
});

export const ruleApplied = (text: string): string => REWORDED.find((of) => of.text === text)?.rule ?? text;

/**
 * A report as the releases before this one would have put the same results. If that is the signed report, nothing
 * has changed, and it needs no new revision.
 */
export function asEarlierRelease(report: Report): Report {
  const readings = report.basis.readings.map((reading) => ({
    ...reading,
    text: REWORDED.find(({ rule }) => rule === reading.text)?.text ?? reading.text,
  }));
  const earlier = structuredClone({ ...report, basis: { ...report.basis, readings } });
  if (earlier.kind === 'device')
    for (const cell of earlier.matrix.rows.flatMap(({ cells }) => cells)) delete cell?.failure;
  return earlier;
}
