import { InputError } from '#errors';
import { sourceFiles } from './archive';
import { BUILTIN_PROFILE } from './builtin';
import { readTables, type Table } from './c-tables';
import { findSync, SYNC_TABLE_LENGTHS } from './find-sync';
import {
  CODING_TABLE_LENGTHS,
  findInterleaver,
  findScrambler,
  findVersions,
  same,
  splitVersions,
} from './find-tables';
import { findTrellis, polynomialText, TRELLIS_LENGTH } from './find-trellis';
import { possibleLayouts } from './layouts';
import { type CodingProfile, OPEN_CHOICES } from './profile';
import { checkProfileName } from './schema';

const IMPORTED_PROFILE_NAME = 'ts26268';

const LENGTHS = new Set([...CODING_TABLE_LENGTHS, ...SYNC_TABLE_LENGTHS, TRELLIS_LENGTH]);
/** Candidates are compared with each other, so their number must be bounded. */
const MAX_TABLES = 100;

async function tablesIn(archive: Uint8Array): Promise<Table[]> {
  const files = await sourceFiles(archive);
  if (files.length === 0)
    throw new InputError('The archive holds no C file. Is it TS 26.268 with its attachment?');
  const tables: Table[] = [];
  for (const { text } of files) {
    for (const table of readTables(text, LENGTHS)) {
      if (tables.some(({ name, values }) => name === table.name && same(values, table.values))) continue;
      if (tables.push(table) > MAX_TABLES) {
        throw new InputError(
          `More than ${MAX_TABLES} tables have a likely shape. Give the one C file that holds the modem's.`,
        );
      }
    }
  }
  return tables;
}

/** Runs every search, so that one message names all that is missing. */
function findAll(tables: Table[]): Table[] {
  const problems: string[] = [];
  const found = [findScrambler, findInterleaver, findVersions].flatMap((find) => {
    try {
      return [find(tables)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(error.message);
      return [];
    }
  });
  if (problems.length)
    throw new InputError('The coding tables of TS 26.268 cannot be read from this file.', problems);
  return found;
}

/** Reads a coding profile from the TS 26.268 archive: a zip, nested zips or one C file. Nothing in it is run. */
export async function importProfile(
  archive: Uint8Array,
  name = IMPORTED_PROFILE_NAME,
): Promise<CodingProfile> {
  checkProfileName(name);
  const tables = await tablesIn(archive);
  const [scrambler, interleaver, joined] = findAll(tables);
  const versions = splitVersions(joined.values);
  const trellis = findTrellis(tables);
  const sync = findSync(tables);
  const polynomials = trellis?.polynomials ?? BUILTIN_PROFILE.polynomials;
  const code = `feedback ${polynomialText(polynomials.feedback)}, forward ${polynomialText(polynomials.forward)}`;
  return {
    ...BUILTIN_PROFILE,
    name,
    confirmed: false,
    notes: [
      `Scrambling sequence: ${scrambler.name}. Interleaver: ${interleaver.name}. Redundancy versions: ${joined.name}.`,
      trellis ? `Trellis: ${code}, from ${trellis.names}.` : 'Trellis: no tables found.',
      ...sync.notes,
    ],
    open: OPEN_CHOICES.filter((choice) => choice !== 'polynomials' || !trellis),
    scrambler: scrambler.values,
    interleaver: interleaver.values,
    versions,
    layout: possibleLayouts(versions)[0],
    polynomials,
    toneAmplitude: sync.toneAmplitude ?? BUILTIN_PROFILE.toneAmplitude,
  };
}
