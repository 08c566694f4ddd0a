import { type CatalogDocument, catalogRefusal, checkCatalog } from '#catalog';
import { InputError } from '#errors';
import { fold, openSheets, quote, type TableLimits } from '#tabular';
import { type SheetContent, WorkbookDocument } from './document';
import { Findings } from './findings';
import { HELP_SHEET, SHEET_KEYS, type SheetKey, SHEETS } from './layout';
import { readRecords } from './records';

/** How the check says that a row of such a sheet is lacking. That is no news if the sheet could not be read. */
const ECHOES: Partial<Record<SheetKey, RegExp>> = {
  groups: /^there is no group /,
  configurations: /^there is no configuration /,
  ifsItems: /^there is no IFS item /,
  tests: /^there is no test /,
  kpis: /^the catalogue has no KPI /,
};

/** A number before the name, as in "3 Groups", only orders the sheets. */
const keyOf = (name: string): SheetKey | undefined =>
  SHEET_KEYS.find((key) => SHEETS[key].names.map(fold).includes(fold(name).replace(/^\d+/, '')));

async function readSheets(bytes: Uint8Array, limits: TableLimits, findings: Findings) {
  const { sheets, hidden } = await openSheets(bytes, limits);
  if (!sheets.some(({ name }) => keyOf(name))) {
    const needed = SHEET_KEYS.filter((key) => SHEETS[key].required).map((key) => SHEETS[key].names[0]);
    throw new InputError(`The workbook is no catalogue: it needs the sheets ${needed.join(', ')}.`);
  }
  const contents: Partial<Record<SheetKey, SheetContent>> = {};
  const failed: SheetKey[] = [];
  const names: string[] = [];
  for (const key of SHEET_KEYS) {
    const [sheet, twin] = sheets.filter(({ name }) => keyOf(name) === key);
    const concealed = hidden.find((name) => keyOf(name) === key);
    const name = sheet?.name ?? concealed ?? SHEETS[key].names[0];
    names.push(name);
    try {
      if (twin) throw new InputError(`The sheet ${quote(twin.name)} is for the same thing. Keep one.`);
      if (sheet) contents[key] = { name, ...(await readRecords(sheet, SHEETS[key], findings)) };
      else if (concealed) throw new InputError('It is hidden. Show it, or delete it.');
      else if (SHEETS[key].required) throw new InputError('The workbook has no such sheet.');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [, line, cause] = /^(?:Line (\d+): )?(.*)$/s.exec(error.message) ?? [];
      const place = {
        sheet: name,
        row: line ? Number(line) : undefined,
      };
      findings.cannotRead(place, cause[0].toLowerCase() + cause.slice(1));
      failed.push(key);
    }
  }
  for (const { name } of sheets)
    if (!keyOf(name) && fold(name) !== fold(HELP_SHEET))
      findings.notice(`The sheet ${quote(name)} was not read.`);
  return { contents, failed, names };
}

export async function readCatalogWorkbook(
  bytes: Uint8Array,
  limits: TableLimits,
): Promise<{ catalog: CatalogDocument; notices: string[] }> {
  const findings = new Findings();
  const { contents, failed, names } = await readSheets(bytes, limits, findings);
  const document = new WorkbookDocument(contents, findings);
  const { catalog, faults, notices } = checkCatalog(document.value);
  for (const fault of faults)
    if (!failed.some((key) => ECHOES[key]?.test(fault.message))) document.report(fault);
  if (catalog && !findings.hasFaults) return { catalog, notices: [...findings.notices(), ...notices] };
  // A column that was not read, or an id that became a number, may be the cause.
  const { message, problems } = catalogRefusal(findings.faults(names));
  throw new InputError(message, [...problems, ...findings.notices().map((notice) => `Note: ${notice}`)]);
}
