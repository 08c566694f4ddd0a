import { CATALOG_FORMAT, type CatalogFault } from '#catalog';
import { fold, quote } from '#tabular';
import { describePlace, type Findings, type Place } from './findings';
import { HEAD_FIELDS, type SheetKey, type SheetLayout, SHEETS } from './layout';
import { type SheetRecord, valueOf } from './records';

type Fields = Record<string, unknown>;

/** A row of the document, and where it stood. */
interface Entry {
  fields: Fields;
  placeOf: SheetRecord['placeOf'];
}

export interface SheetContent {
  name: string;
  records: SheetRecord[];
  has(field: string): boolean;
}

/** Ids are unique whatever their case, so a reference in another case means the same row. */
function spellingIn(entries: readonly Entry[]): (written: unknown) => unknown {
  const ids = new Map(entries.map(({ fields }) => [String(fields.id).toLowerCase(), fields.id]));
  return (written) => (typeof written === 'string' ? (ids.get(written.toLowerCase()) ?? written) : written);
}

/** A workbook's records as a document that is still to be checked. */
export class WorkbookDocument {
  private readonly head = new Map<string, { value: unknown; place: Place }>();
  private readonly steps = new Map<Entry, Entry[]>();
  private readonly lists: Record<string, Entry[] | undefined>;

  constructor(
    private readonly sheets: Partial<Record<SheetKey, SheetContent>>,
    private readonly findings: Findings,
  ) {
    this.readHead();
    const [technologies, groups, configurations, ifsItems, tests, timers, kpis, readings] = (
      ['technologies', 'groups', 'configurations', 'ifsItems', 'tests', 'timers', 'kpis', 'readings'] as const
    ).map((key) => this.entriesOf(key));
    const [group, configuration, item, test] = [groups, configurations, ifsItems, tests].map(spellingIn);

    const numbers = new Map<unknown, number>();
    for (const { fields } of ifsItems) {
      fields.number ??= (numbers.get(fields.role) ?? 0) + 1;
      numbers.set(fields.role, Number(fields.number));
    }
    if (sheets.tests) this.readSteps(tests);
    for (const entry of tests) {
      const { fields } = entry;
      fields.group = group(fields.group);
      fields.configuration = configuration(fields.configuration);
      fields.applicability = (fields.applicability as string[] | undefined)?.map((condition) =>
        condition.replace(/[^\s()]+/g, (word) => String(item(word))),
      );
      fields.steps = this.steps.get(entry)?.map((step) => step.fields);
    }
    for (const entry of kpis) {
      const { highQuality, standard, basic, unit, testId, ...rest } = entry.fields;
      const thresholds = { highQuality, standard, basic };
      // A percentage that was pasted without its format would pass almost any rate.
      if (rest.kpi !== 5 && Number(highQuality) <= 1)
        findings.notice(
          `${describePlace(entry.placeOf('highQuality'))} is read as ${Number(highQuality)} %. For 98.5 %, write 98.5.`,
        );
      entry.fields = {
        ...rest,
        unit: unit ?? (rest.kpi === 5 ? 's' : '%'),
        testId: test(testId),
        thresholds,
      };
    }
    const kpiReadings = new Set(readings.filter(({ fields }) => fields.aboutKpis));
    for (const { fields } of readings) {
      fields.tests = (fields.tests as string[] | undefined)?.map(test);
      delete fields.aboutKpis;
    }
    this.lists = {
      ...{ technologies, groups, configurations, ifsItems, tests, timers, kpis },
      readings: readings.filter((entry) => !kpiReadings.has(entry)),
      kpiReadings: [...kpiReadings],
    };
  }

  get value(): Fields {
    const head = [...this.head].filter(([, { value }]) => value !== undefined);
    return {
      ...CATALOG_FORMAT,
      ...Object.fromEntries(head.map(([field, { value }]) => [field, value])),
      ...Object.fromEntries(
        Object.entries(this.lists).map(([list, entries]) => [list, entries?.map(({ fields }) => fields)]),
      ),
    };
  }

  /** Notes a fault of the document at its cell. */
  report({ path, message }: CatalogFault): void {
    const [list, index, field, ...rest] = path;
    const entry = typeof index === 'number' ? this.lists[list]?.[index] : undefined;
    if (!entry) return this.reportAbove(String(list ?? ''), message);
    const steps = this.steps.get(entry);
    if (field === 'steps' && !steps) {
      if (this.sheets.steps)
        this.findings.fault(entry.placeOf('id'), `has no steps on sheet ${this.sheets.steps.name}`);
    } else if (field === 'steps' && steps) {
      this.findings.fault(steps[Number(rest[0] ?? 0)].placeOf(String(rest[1] ?? '')), message);
    } else {
      const column =
        field === 'thresholds' ? rest[0] : (field ?? { timers: 'name', kpis: 'kpi' }[list] ?? 'id');
      this.findings.fault(entry.placeOf(String(column ?? '')), message);
    }
  }

  /** A fault of the head, or of a whole list. */
  private reportAbove(field: string, message: string): void {
    const place = this.head.get(field)?.place;
    if (place) return this.findings.fault(place, message);
    const key = field === 'kpiReadings' ? 'readings' : field in SHEETS ? (field as SheetKey) : 'head';
    const subject =
      key === 'head' ? (field ? `the row ${HEAD_FIELDS[field].headings[0]} ` : 'the catalogue ') : '';
    const sheet = this.sheets[key];
    if (sheet) this.findings.fault({ sheet: sheet.name }, subject + message);
  }

  private entriesOf(key: SheetKey): Entry[] {
    const { columns }: SheetLayout = SHEETS[key];
    return (this.sheets[key]?.records ?? []).map((record) => {
      const values = [...record.cells.keys()].map((field): [string, unknown] => [
        field,
        valueOf(record, field, columns[field].type, this.findings),
      ]);
      return { fields: Object.fromEntries(values), placeOf: record.placeOf };
    });
  }

  private readHead(): void {
    for (const record of this.sheets.head?.records ?? []) {
      const written = record.cells.get('field')?.text ?? '';
      const place = record.placeOf('value');
      const [field, column] =
        Object.entries(HEAD_FIELDS).find(([, { headings }]) => headings.map(fold).includes(fold(written))) ??
        [];
      if (!field || !column)
        this.findings.notice(`Sheet ${place.sheet}: the row ${quote(written)} was not read.`);
      else if (this.head.has(field)) this.findings.fault(record.placeOf('field'), 'is listed twice');
      else this.head.set(field, { value: valueOf(record, 'value', column.type, this.findings), place });
    }
  }

  private readSteps(tests: readonly Entry[]): void {
    const idOf = ({ fields }: Entry): string => String(fields.id).toLowerCase();
    const byId = new Map<string, Entry[]>(tests.map((test) => [idOf(test), []]));
    const hasSides = this.sheets.steps?.has('side');
    let current: Entry[] | undefined;
    for (const {
      fields: { test, ...fields },
      placeOf,
    } of this.entriesOf('steps')) {
      if (typeof test === 'string') {
        if (!byId.has(test.toLowerCase())) {
          this.findings.fault(
            placeOf('test'),
            `there is no test ${quote(test)} on sheet ${this.sheets.tests?.name}`,
          );
          byId.set(test.toLowerCase(), []);
        }
        current = byId.get(test.toLowerCase());
      } else if (!current) {
        this.findings.fault(placeOf('test'), 'is missing');
        current = [];
      }
      // A test's id alone on a row heads the steps below it.
      if (Object.keys(fields).length > 0)
        current?.push({ fields: hasSides ? fields : { ...fields, side: 'both' }, placeOf });
    }
    if (this.sheets.steps && !hasSides)
      this.findings.notice(
        `Sheet ${this.sheets.steps.name} has no column Side, so every step is for both sides.`,
      );

    for (const test of tests) {
      const steps = byId.get(idOf(test)) ?? [];
      const numbers = new Set(steps.map(({ fields }) => fields.number));
      // The sheet may have been sorted by another column.
      if (steps.every((_, index) => numbers.has(index + 1)))
        steps.sort((a, b) => Number(a.fields.number) - Number(b.fields.number));
      steps.forEach(({ fields }, index) => (fields.number ??= index + 1));
      if (steps.length > 0) this.steps.set(test, steps);
    }
  }
}
