import { CATALOG_LIMITS } from '#catalog';
import * as cell from './cells';

export interface Column {
  /** The first is the one that we write. */
  headings: string[];
  type: cell.CellType;
  required: boolean;
}

export interface SheetLayout {
  /** The first is the one that we write. */
  names: string[];
  required: boolean;
  /** Records, which may be fewer than rows. */
  most: number;
  /** For the help sheet. */
  help: string;
  /** By the document's field. The first names the record. */
  columns: Record<string, Column>;
}

const must = (type: cell.CellType, ...headings: string[]): Column => ({ headings, type, required: true });
const may = (type: cell.CellType, ...headings: string[]): Column => ({ headings, type, required: false });

const title = must(cell.text, 'Title', 'Name');
const clause = may(cell.text, 'Clause', 'Section');
const role = cell.oneOf({ IVS: [], PSAP: [] });
const side = cell.oneOf({
  IVS: [],
  PSAP: [],
  both: ['IVS and PSAP', 'IVS, PSAP', 'PSAP and IVS', 'PSAP, IVS'],
});
const stepType = cell.oneOf({ stimulus: [], verify: ['verification'], check: [] });
const grade = cell.oneOf({ 'High Quality': [], Standard: [], Basic: [] });
const unit: cell.CellType = { ...cell.text, read: (text) => text.replace(/^s(ec(ond)?s?)?$/i, 's') };

/** The rows of the first sheet. */
export const HEAD_FIELDS: Record<string, Column> = {
  name: must(cell.id, 'Name'),
  version: must(cell.text, 'Version'),
  standard: must(cell.text, 'Standard'),
  kit: may(cell.id, 'Kit', 'Simulator kit'),
  formatVersion: may(cell.whole, 'Format version'),
};

export const SHEETS = {
  head: {
    names: ['Catalogue', 'Catalog', 'Head'],
    required: true,
    most: 100,
    help: 'Name stays the same for every revision, and Version names this one. Without a Kit, every test is run by hand.',
    columns: { field: must(cell.text, 'Field', 'Key'), value: must(cell.text, 'Value') },
  },
  technologies: {
    names: ['Technologies', 'Technology'],
    required: true,
    most: CATALOG_LIMITS.technologies,
    help: 'The networks that a session can be held on.',
    columns: { id: must(cell.id, 'Technology', 'Id', 'Technology id'), title },
  },
  groups: {
    names: ['Groups', 'Group', 'Test groups'],
    required: true,
    most: CATALOG_LIMITS.groups,
    help: 'Every session is meant to run the tests of a Mandatory group.',
    columns: { id: must(cell.id, 'Group', 'Id', 'Group id'), title, mandatory: may(cell.flag, 'Mandatory') },
  },
  configurations: {
    names: ['Configurations', 'Configuration', 'Test configurations'],
    required: false,
    most: CATALOG_LIMITS.configurations,
    help: 'A Diagram goes from the caller to the called: IVS 1, IVS 2 > Mobile network > PSAP',
    columns: {
      id: must(cell.id, 'Configuration', 'Id', 'Identifier', 'Configuration id'),
      title,
      description: may(cell.text, 'Description'),
      diagram: may(cell.diagram, 'Diagram'),
    },
  },
  ifsItems: {
    names: ['IFS items', 'IFS'],
    required: false,
    most: CATALOG_LIMITS.ifsItems,
    help: "Role is IVS or PSAP. Status is m, o, n/a, or o.1 for items of which at least one must be Y. Switch ties the item to one of the kit's switches.",
    columns: {
      id: must(cell.id, 'IFS_ID', 'Id', 'IFS'),
      role: must(role, 'Role', 'Side'),
      number: may(cell.whole, 'Item', 'Number', 'No'),
      status: must(cell.status, 'Status'),
      title: must(cell.text, 'Title', 'Entity', 'Name'),
      explanation: may(cell.text, 'What Y means', 'Explanation'),
      feature: may(cell.id, 'Switch', 'Feature'),
    },
  },
  tests: {
    names: ['Tests', 'Test', 'Test descriptions'],
    required: true,
    most: CATALOG_LIMITS.tests,
    help: 'Applicability is a formula of IFS ids: A AND (B OR NOT C). Give each reference and pre-test condition its own line, in one cell or in the rows below. Set-up takes name=value.',
    columns: {
      id: must(cell.id, 'Test', 'Id', 'Identifier', 'Test id'),
      group: must(cell.id, 'Group'),
      clause,
      title,
      objective: may(cell.text, 'Objective', 'Test objective'),
      configuration: may(cell.id, 'Configuration'),
      references: may(cell.entries, 'References', 'Reference'),
      applicability: may(cell.formula, 'Applicability'),
      preconditions: may(cell.entries, 'Pre-test conditions', 'Preconditions'),
      setup: may(cell.settings, 'Set-up'),
      kpi: may(cell.whole, 'KPI'),
      leastGrade: may(grade, 'Least grade'),
      parallel: may(cell.flag, 'Parallel'),
      derivedFrom: may(cell.id, 'Derived from'),
    },
  },
  steps: {
    names: ['Steps', 'Step', 'Test steps', 'Test sequence'],
    required: true,
    most: CATALOG_LIMITS.tests * CATALOG_LIMITS.steps,
    help: 'Type is stimulus, verify or check. Side is IVS, PSAP or both. An empty Test means the one above. The simulators play a test if each stimulus has an Action and each other step has Observations from the lists below; any other test is run by hand. Repeat from closes a series. A Decisive check that fails gives NO.',
    columns: {
      test: must(cell.id, 'Test', 'Test id', 'Identifier'),
      number: may(cell.whole, 'Step', 'Number', 'No', 'Step number'),
      type: must(stepType, 'Type', 'Step type'),
      side: may(side, 'Side', 'Role'),
      text: must(cell.text, 'Description', 'Text'),
      action: may(cell.action, 'Action'),
      expects: may(cell.observations, 'Observations', 'Observation', 'Expects'),
      repeatFrom: may(cell.whole, 'Repeat from'),
      decisive: may(cell.flag, 'Decisive'),
    },
  },
  timers: {
    names: ['Timers', 'Timer'],
    required: false,
    most: CATALOG_LIMITS.timers,
    help: 'Confirmed says that the value was checked against the standard.',
    columns: {
      name: must(cell.id, 'Timer', 'Name', 'Id'),
      side: must(role, 'Side', 'Role'),
      seconds: must(cell.decimal, 'Seconds', 'Value (s)'),
      description: must(cell.text, 'Description'),
      confirmed: may(cell.flag, 'Confirmed'),
    },
  },
  kpis: {
    names: ['KPIs', 'KPI'],
    required: false,
    most: CATALOG_LIMITS.kpis,
    help: 'KPI picks what is worked out: 1 eCall success, 2 call-back success, 3 MSD success, 4 resent MSD success (all in %), 5 voice blocking (in s). Formula only describes it.',
    columns: {
      kpi: must(cell.whole, 'KPI', 'Number'),
      title,
      clause,
      testId: must(cell.id, 'Test', 'Test id'),
      unit: may(unit, 'Unit'),
      formula: may(cell.text, 'Formula'),
      highQuality: must(cell.decimal, 'High Quality'),
      standard: must(cell.decimal, 'Standard'),
      basic: must(cell.decimal, 'Basic'),
    },
  },
  readings: {
    names: ['Readings', 'Reading'],
    required: false,
    most: CATALOG_LIMITS.readings + CATALOG_LIMITS.kpiReadings,
    help: 'How the standard is read where it is unclear. Without Tests, a reading holds for all.',
    columns: {
      id: must(cell.id, 'Reading', 'Id'),
      place: must(cell.text, 'Place'),
      text: must(cell.text, 'Text', 'Description'),
      tests: may(cell.ids, 'Tests', 'Test'),
      aboutKpis: may(cell.flag, 'About KPIs'),
    },
  },
} satisfies Record<string, SheetLayout>;

export type SheetKey = keyof typeof SHEETS;

export const SHEET_KEYS = Object.keys(SHEETS) as SheetKey[];

export const HELP_SHEET = 'Help';
