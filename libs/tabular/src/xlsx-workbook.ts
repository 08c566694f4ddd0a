import { posix } from 'node:path';
import { InputError } from '#errors';
import type { TableLimits, TableSource } from './types';
import { type Attributes, visitPart } from './xlsx-archive';
import { isDateFormat, SharedStrings, unescapeText } from './xlsx-values';

/** These parts stay in memory, so they get less room than a sheet. */
const MAX_INDEX_BYTES = 8 * 2 ** 20;
const MAX_STRINGS_BYTES = 96 * 2 ** 20;
const MAX_SHEETS = 64;

/** What the cells of a sheet refer to. */
export interface Workbook {
  sheets: { name: string; part: string }[];
  strings: SharedStrings;
  /** By style number. */
  isDate: boolean[];
  date1904: boolean;
}

async function relationsOf(source: TableSource, part: string): Promise<Attributes[]> {
  const folder = posix.dirname(part);
  const relations: Attributes[] = [];
  await visitPart(source, posix.join(folder, '_rels', `${posix.basename(part)}.rels`), MAX_INDEX_BYTES, {
    open(name, { Id, Type, Target }) {
      if (name !== 'Relationship' || !Target) return;
      const path = Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target);
      relations.push({ id: Id, type: posix.basename(Type ?? ''), path });
    },
  });
  return relations;
}

async function readStrings(source: TableSource, part: string | undefined, maxBytes: number) {
  const strings = new SharedStrings();
  let text = '';
  let inText = false;
  let phonetic = false;
  if (!part) return strings;
  await visitPart(source, part, Math.min(maxBytes, MAX_STRINGS_BYTES), {
    open(name) {
      if (name === 'si') text = '';
      if (name === 'rPh') phonetic = true;
      inText = name === 't' && !phonetic;
    },
    text: (more) => inText && (text += more),
    close(name) {
      inText = false;
      if (name === 'rPh') phonetic = false;
      if (name === 'si') strings.add(unescapeText(text).trim());
    },
  });
  return strings;
}

async function readDateStyles(source: TableSource, part?: string): Promise<boolean[]> {
  const codes = new Map<number, string | undefined>();
  const isDate: boolean[] = [];
  let inCellStyles = false;
  if (!part) return isDate;
  await visitPart(source, part, MAX_INDEX_BYTES, {
    open(name, { numFmtId, formatCode }) {
      const id = Number(numFmtId);
      if (name === 'numFmt') codes.set(id, formatCode?.slice(0, 255));
      if (name === 'cellXfs') inCellStyles = true;
      if (name === 'xf' && inCellStyles) isDate.push(isDateFormat(id, codes.get(id)));
    },
    close: (name) => name === 'cellXfs' && (inCellStyles = false),
  });
  return isDate;
}

export async function readWorkbook(source: TableSource, limits: TableLimits): Promise<Workbook> {
  const main = (await relationsOf(source, '')).find(({ type }) => type === 'officeDocument')?.path;
  const listed: Attributes[] = [];
  let date1904 = false;
  if (main?.endsWith('.xml')) {
    await visitPart(source, main, MAX_INDEX_BYTES, {
      open(name, attributes) {
        if (name === 'workbookPr') date1904 = ['1', 'true'].includes(attributes.date1904 ?? '');
        if (name === 'sheet' && (attributes.state ?? 'visible') === 'visible') listed.push(attributes);
      },
    });
  }
  if (!main || listed.length === 0) {
    throw new InputError('The file is a ZIP archive but no xlsx workbook. Save it as xlsx or CSV.');
  }
  if (listed.length > MAX_SHEETS) throw new InputError(`The workbook has more than ${MAX_SHEETS} sheets.`);

  const relations = await relationsOf(source, main);
  const partOf = (wanted: string) => relations.find(({ type }) => type === wanted)?.path;
  const sheets = listed.map((sheet) => {
    const wanted = Object.entries(sheet).find(([key]) => key.endsWith(':id'))?.[1];
    return { name: sheet.name ?? '', part: relations.find(({ id }) => id === wanted)?.path ?? '' };
  });
  const strings = await readStrings(source, partOf('sharedStrings'), limits.maxUnpackedBytes);
  return { sheets, strings, isDate: await readDateStyles(source, partOf('styles')), date1904 };
}
