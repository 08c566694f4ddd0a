import { z } from 'zod';
import { InputError } from '#errors';
import {
  COORDINATE,
  DELTA,
  MAX_DIRECTION,
  MAX_MSD_BYTES,
  OCTET,
  TIMESTAMP,
  UNKNOWN_DIRECTION,
  VIN_PARTS,
  maxOf,
  occupantsField,
  propulsionFlags,
  type Range,
} from './layout';
import type { Msd, MsdVersion } from './types';
import { extensionIndex, vehicleTypeIndex, vehicleTypes } from './vehicle-types';

const MAX_PROBLEMS = 20;

const must = (what: string) => ({
  error: ({ input }: { input?: unknown }) => (input === undefined ? 'is missing' : `must be ${what}`),
});
const group = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `has no field ${issue.keys.slice(0, 5).join(', ')} in this version`
        : must(`an object with ${Object.keys(shape).join(', ')}`).error(issue),
  });
const optional = <T extends z.ZodType>(type: T) => type.nullish().transform((value) => value ?? undefined);

const unquoted = (value: unknown): unknown =>
  typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value;

function integer(range: Range, unit = '') {
  const rule = must(`a whole number from ${range.min} to ${maxOf(range)}${unit}`);
  const inRange = (n: number): boolean => Number.isInteger(n) && n >= range.min && n <= maxOf(range);
  return z.preprocess(unquoted, z.number(rule).refine(inRange, rule));
}

const text = (pattern: RegExp, what: string) =>
  z.string(must(what)).trim().toUpperCase().regex(pattern, must(what));
const flag = z.boolean(must('true or false'));
const octets = text(new RegExp(`^([0-9a-f]{2}){0,${MAX_MSD_BYTES}}$`, 'i'), 'hex for at most 140 bytes');
const coordinate = integer(COORDINATE, ' (milliarcseconds: degrees x 3600000)');
const delta = group({ latitudeDelta: integer(DELTA), longitudeDelta: integer(DELTA) });
const vinPart = (size: number) =>
  text(new RegExp(`^[0-9A-HJ-NPR-Z]{${size}}$`), `${size} of 0-9 and A-Z, without I, O and Q`);

const extensionList = z
  .array(
    group({
      group: z.enum(
        ['vehiclePropulsionStorageType', 'msdStructure', 'msdMessage'],
        must('vehiclePropulsionStorageType, msdStructure or msdMessage'),
      ),
      index: integer({ min: 0, bits: 6 }),
      data: octets,
    }),
    must('a list'),
  )
  .refine(
    (list) => new Set(list.map(({ group, index }) => group + index)).size === list.length,
    'has the same extension twice',
  );

// Each takes a byte at least. Counted first, so that an oversized list is refused unread.
const extensions = z
  .custom((list) => !Array.isArray(list) || list.length <= MAX_MSD_BYTES, `cannot fit ${MAX_MSD_BYTES} bytes`)
  .pipe(extensionList);

/** @param known Codes of findings that came with the message: a decoded oddity may be encoded again. */
function schemaOf(version: MsdVersion, known: readonly unknown[]) {
  const types = vehicleTypes(version);
  const vehicleType = must(`one of ${types.join(', ')}`);
  const recent = version === 3 ? delta : optional(delta);
  return group({
    msdVersion: z.preprocess(unquoted, z.literal(version)),
    messageIdentifier: integer(OCTET),
    control: group({
      automaticActivation: flag,
      testCall: flag,
      positionCanBeTrusted: flag,
      vehicleType: z
        .string(vehicleType)
        .refine((name) => vehicleTypeIndex(name) in types || extensionIndex(name) !== undefined, vehicleType),
    }),
    vehicleIdentificationNumber: group(Object.fromEntries(VIN_PARTS.map(([part, n]) => [part, vinPart(n)]))),
    vehiclePropulsionStorageType: group(
      Object.fromEntries(propulsionFlags(version).map((name) => [name, optional(flag)])),
    ),
    timestamp: integer(TIMESTAMP, ' (seconds since 1970)'),
    vehicleLocation: group({ positionLatitude: coordinate, positionLongitude: coordinate }),
    vehicleDirection: integer(OCTET).refine(
      (steps) =>
        steps <= MAX_DIRECTION || steps === UNKNOWN_DIRECTION || known.includes('direction-out-of-range'),
      must('0 to 179 (steps of 2 degrees), or 255 for unknown'),
    ),
    recentVehicleLocationN1: recent,
    recentVehicleLocationN2: recent,
    [occupantsField(version)]: optional(integer(OCTET)),
    optionalAdditionalData: optional(
      group({
        oid: text(/^(?=.{0,600}$)(\d+(\.\d+)*)?$/, 'numbers joined by dots, such as 1.4.1').refine(
          (oid) => oid !== '' || known.includes('oid-empty'),
          'must not be empty',
        ),
        data: octets,
      }),
    ),
    unknownExtensions: optional(extensions),
    findings: z.unknown().optional(),
  });
}

const envelope = z.object({
  msdVersion: z.preprocess(unquoted, z.literal([1, 2, 3])),
  findings: z.array(z.object({ code: z.unknown() })).catch([]),
});

export function validateMsd(input: unknown): Msd {
  const head = envelope.safeParse(input);
  if (!head.success) throw new InputError('An MSD must be an object whose msdVersion is 1, 2 or 3.');
  const { msdVersion, findings } = head.data;
  const known = findings.map(({ code }) => code);
  const result = schemaOf(msdVersion, known).safeParse(input);
  if (result.success) return result.data as unknown as Msd;

  const [first, ...others] = result.error.issues
    .slice(0, MAX_PROBLEMS)
    .map(({ path, message }) => `${path.join('.') || 'the MSD'} ${message}`);
  throw new InputError(`Cannot encode this version ${msdVersion} MSD: ${first}.`, others);
}
