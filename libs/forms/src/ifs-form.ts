import {
  type Catalog,
  type IfsAnswer,
  type IfsAnswers,
  type IfsItem,
  ifsItemsFor,
  type Role,
  validateIfs,
} from '#catalog';
import { InputError } from '#errors';
import { fold, openTables, quote, type Table, type TableLimits } from '#tabular';
import { yesOrNo } from './words';

export const IFS_FORM_LIMITS: TableLimits = {
  maxBytes: 2 * 2 ** 20,
  maxUnpackedBytes: 16 * 2 ** 20,
  maxLines: 20_000,
};

const HEADINGS = {
  id: ['IFS_ID', 'IFS', 'ID'],
  support: ['Support', 'Supported', 'Support (Y/N)', 'Answer'],
};
const MAX_ROWS = 500;
const ROLES: readonly Role[] = ['IVS', 'PSAP'];

export interface IfsProblem {
  /** Null for an item that is missing from the file. */
  line: number | null;
  id: string | null;
  message: string;
}

export interface IfsForm {
  role: Role;
  /** The answers that could be read: a draft, while there are problems. */
  answers: IfsAnswers;
  problems: IfsProblem[];
  /** Mandatory items answered N. */
  deviations: string[];
  notices: string[];
}

interface FormRow {
  line: number;
  id: string;
  support: string;
  item?: IfsItem;
}

/** Punctuation does not matter, except between digits: 1.12 is not 11.2. */
const looseKey = (id: string): string =>
  id
    .split(/(?<=\d)[^\p{L}\p{N}]+(?=\d)/u)
    .map(fold)
    .join('.');

/** An id in any case, or with other punctuation if that leaves no doubt. */
function itemFinder({ ifsItems }: Catalog): (written: string) => IfsItem | undefined {
  const exact = new Map(ifsItems.map((item) => [item.id.toLowerCase(), item]));
  const loose = new Map<string, IfsItem | undefined>();
  for (const item of ifsItems) loose.set(looseKey(item.id), loose.has(looseKey(item.id)) ? undefined : item);
  return (written) => exact.get(written.toLowerCase()) ?? loose.get(looseKey(written));
}

async function rowsOf(table: Table<keyof typeof HEADINGS>, catalog: Catalog): Promise<FormRow[]> {
  const itemFor = itemFinder(catalog);
  const rows: FormRow[] = [];
  for await (const batch of table.rows()) {
    for (const { line, cells, merged = [] } of batch) {
      const [id = '', support = ''] = [table.index.id, table.index.support].map((at = -1) => cells[at]);
      const above = rows.at(-1);
      const own = (at = -1): boolean => Boolean(cells[at]) && !merged.includes(at);
      if (!own(table.index.id) && !own(table.index.support)) continue;
      // In the standard's table an item can run over two lines, and be answered on the second.
      if (!id && !own(0) && above?.line === line - 1 && !above.support) above.support = support;
      else rows.push({ line, id, support, item: itemFor(id) });
    }
    if (rows.length > MAX_ROWS) throw new InputError(`The form has more than ${MAX_ROWS} items.`);
  }
  return rows;
}

/** A file may hold both of the standard's tables, with one filled in. */
function roleOf(rows: readonly FormRow[], catalog: Catalog, wanted?: Role): Role {
  const itemless = (wanted ? [wanted] : ROLES).find((role) => ifsItemsFor(catalog, role).length === 0);
  if (itemless && rows.every(({ item, support }) => !support && (wanted || !item))) return itemless;
  const answered = rows.filter(({ item, support }) => item && support);
  const roles = [...new Set((answered.length > 0 ? answered : rows).flatMap(({ item }) => item?.role ?? []))];
  if (roles.length === 0) {
    const examples = ROLES.flatMap((role) => ifsItemsFor(catalog, role)[0]?.id ?? []).join(' or ');
    throw new InputError(
      examples
        ? `The form has none of the IFS ids, such as ${examples}.`
        : `The form has answers, and ${catalog.standard} has no IFS items.`,
    );
  }
  if (wanted && !roles.includes(wanted)) {
    throw new InputError(`This is the ${roles[0]} form, and the ${wanted} form is needed.`);
  }
  if (!wanted && roles.length > 1)
    throw new InputError('The form has both IVS and PSAP items. Say which role to read.');
  return wanted ?? roles[0];
}

function answerOf(support: string): IfsAnswer | undefined {
  const yes = yesOrNo(support);
  if (yes !== undefined) return yes ? 'Y' : 'N';
  return ['na', 'notapplicable'].includes(fold(support)) ? 'N/A' : undefined;
}

function gather(rows: readonly FormRow[], role: Role) {
  const answers: Record<string, IfsAnswer> = {};
  const lines = new Map<string, number>();
  const problems: IfsProblem[] = [];
  for (const { line, id: written, support, item } of rows) {
    if (!item && support) {
      const message = written
        ? `${quote(written)} is not an IFS id.`
        : `The answer ${quote(support)} has no IFS id.`;
      problems.push({ line, id: null, message });
    }
    if (item?.role !== role) continue;

    const { id } = item;
    const answer = answerOf(support);
    if (support && !answer) {
      problems.push({ line, id, message: `${id} is answered ${quote(support)}: give Y or N.` });
    } else if (answer && answers[id] && answers[id] !== answer) {
      problems.push({
        line,
        id,
        message: `${id} is ${answer} here and ${answers[id]} on line ${lines.get(id)}.`,
      });
    } else if (!answers[id]) {
      lines.set(id, line);
      if (answer) answers[id] = answer;
    }
  }
  return { answers, lines, problems };
}

/**
 * Reads a CSV or xlsx form for a preview. Statuses come from the catalogue, whatever the file says.
 * @throws InputError only if the file is no form of this role at all.
 */
export async function readIfsForm(bytes: Uint8Array, catalog: Catalog, wanted?: Role): Promise<IfsForm> {
  const tables = await openTables(bytes, {
    columns: HEADINGS,
    required: ['id', 'support'],
    limits: IFS_FORM_LIMITS,
  });
  const rows: FormRow[] = [];
  for (const table of tables) rows.push(...(await rowsOf(table, catalog)));
  const role = roleOf(rows, catalog, wanted);
  const { answers, lines, problems: unreadable } = gather(rows, role);

  const { problems: invalid, deviations } = validateIfs(catalog, role, answers);
  const problems = invalid
    .filter(({ id }) => !unreadable.some((problem) => problem.id === id))
    .map(({ id, message }): IfsProblem => ({ line: lines.get(id) ?? null, id, message }))
    .concat(unreadable)
    .sort((a, b) => (a.line ?? Number.MAX_VALUE) - (b.line ?? Number.MAX_VALUE));
  const both = rows.some(({ item, support }) => support && item && item.role !== role);
  return {
    role,
    answers,
    problems,
    deviations,
    notices: both ? [`Only the ${role} answers were read.`] : [],
  };
}

export const describeIfsProblem = ({ line, message }: IfsProblem): string =>
  line === null ? message : `Line ${line}: ${message}`;
