import { posix } from 'node:path';
import { InputError } from '#errors';
import type { CellKind } from './types';
import { type Archive, type Attributes, damaged } from './xlsx-archive';
import { kindOfFormat, SharedStrings, unescapeText } from './xlsx-values';

/** These parts stay in memory, so they get less room than a sheet. */
const MAX_INDEX_BYTES = 8 * 2 ** 20;
const MAX_STRINGS_BYTES = 96 * 2 ** 20;
const MAX_SHEETS = 64;

/** What the cells of a sheet refer to. */
export interface Workbook {
  sheets: { name: string; part: string }[];
  /** The names of the sheets that are not read. */
  hidden: string[];
  strings: SharedStrings;
  /** By style number. */
  numberKinds: CellKind[];
  date1904: boolean;
}

async function relationsOf(archive: Archive, part: string): Promise<Attributes[]> {
  const folder = posix.dirname(part);
  const relations: Attributes[] = [];
  await archive.visit(posix.join(folder, '_rels', `${posix.basename(part)}.rels`), MAX_INDEX_BYTES, {
    open(name, { Id, Type, Target }) {
      if (name !== 'Relationship' || !Target) return;
      const path = Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target);
      relations.push({ id: Id, type: posix.basename(Type ?? ''), path });
    },
  });
  return relations;
}

async function readStrings(archive: Archive, part = ''): Promise<SharedStrings> {
  const strings = new SharedStrings(archive.sizeOf(part, MAX_STRINGS_BYTES));
  let text = '';
  let inText = false;
  let phonetic = false;
  await archive.visit(part, MAX_STRINGS_BYTES, {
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

async function readNumberKinds(archive: Archive, part = ''): Promise<CellKind[]> {
  const codes = new Map<number, string | undefined>();
  const kinds: CellKind[] = [];
  let inCellStyles = false;
  await archive.visit(part, MAX_INDEX_BYTES, {
    open(name, { numFmtId, formatCode }) {
      const id = Number(numFmtId);
      if (name === 'numFmt') codes.set(id, formatCode?.slice(0, 255));
      if (name === 'cellXfs') inCellStyles = true;
      if (name === 'xf' && inCellStyles) kinds.push(kindOfFormat(id, codes.get(id)));
    },
    close: (name) => name === 'cellXfs' && (inCellStyles = false),
  });
  return kinds;
}

const isHidden = ({ state = 'visible' }: Attributes): boolean => state !== 'visible';

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path;
  const listed: Attributes[] = [];
  const hidden: Attributes[] = [];
  let date1904 = false;
  if (main?.endsWith('.xml')) {
    await archive.visit(main, MAX_INDEX_BYTES, {
      open(name, attributes) {
        if (name === 'workbookPr') date1904 = ['1', 'true'].includes(attributes.date1904 ?? '');
        if (name === 'sheet') (isHidden(attributes) ? hidden : listed).push(attributes);
      },
    });
  }
  if (!main || listed.length === 0) {
    throw new InputError('The file is a ZIP archive but no xlsx workbook. Save it as xlsx.');
  }
  if (listed.length > MAX_SHEETS) throw new InputError(`The workbook has more than ${MAX_SHEETS} sheets.`);

  const relations = await relationsOf(archive, main);
  const partOf = (wanted: string) => relations.find(({ type }) => type === wanted)?.path;
  const sheets = listed.map((sheet) => {
    const wanted = Object.entries(sheet).find(([key]) => key.endsWith(':id'))?.[1];
    return { name: sheet.name ?? '', part: relations.find(({ id }) => id === wanted)?.path ?? '' };
  });
  if (new Set(sheets.map(({ part }) => part.toLowerCase())).size < sheets.length) {
    throw damaged('two of its sheets are the same part.');
  }
  const strings = await readStrings(archive, partOf('sharedStrings'));
  return {
    sheets,
    hidden: hidden.slice(0, MAX_SHEETS).map(({ name = '' }) => name),
    strings,
    numberKinds: await readNumberKinds(archive, partOf('styles')),
    date1904,
  };
}
