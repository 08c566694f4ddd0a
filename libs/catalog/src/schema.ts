import { z } from 'zod';
import { LONGEST_TIMER } from './timers';
import { CATALOG_FORMAT } from './types';

export const CATALOG_LIMITS = {
  /** Of the document as JSON without spaces, in characters. */
  size: 1_000_000,
  technologies: 20,
  groups: 50,
  configurations: 50,
  ifsItems: 200,
  tests: 300,
  /** In one test. */
  steps: 100,
  /** In one test, once its formula is split at each AND. */
  conditions: 50,
  /** Characters in one of those. */
  condition: 500,
  /** Of one action or observation. */
  settings: 10,
  /** Settings in one test's set-up. */
  setup: 30,
  timers: 50,
  kpis: 5,
  readings: 200,
  kpiReadings: 50,
  /** Characters in one text. */
  text: 2000,
} as const;

const text = (max: number = CATALOG_LIMITS.text) =>
  z
    .string()
    .trim()
    .max(max)
    .refine((value) => !/(?![\n\t])[\p{Cc}\p{Cs}]/u.test(value), 'has a control character');
const filled = (max?: number) => text(max).min(1);
const title = filled(200);

/** Ids go into paths, file names, formulas and object keys. */
const id = (max: number) =>
  z
    .string()
    .trim()
    .max(max)
    .regex(/^[A-Za-z0-9][\w.-]*$/, 'must begin with a letter or digit, and hold only those and _ . -')
    .refine((value) => !(value in Object.prototype), 'is a reserved word');

const role = z.enum(['IVS', 'PSAP']);
const kpiNumber = z.literal([1, 2, 3, 4, 5]);
const settingName = id(40);
const setting = z.union([text(100), z.number(), z.boolean()]);

const withFewSettings = <Schema extends z.ZodType<object>>(schema: Schema, most: number): Schema =>
  schema
    .refine((value) => Object.keys(value).length <= most, 'has too many settings')
    .meta({ maxProperties: most });

/** An action or an observation: the field that names it, and its settings. */
const withSettings = <Shape extends z.ZodRawShape>(name: Shape) =>
  withFewSettings(
    z
      .object(name)
      .catchall(setting)
      .refine(
        (value) => Object.keys(value).every((key) => settingName.safeParse(key).data === key),
        'has a setting whose name is not a word of up to 40 letters, digits and _ . -',
      ),
    1 + CATALOG_LIMITS.settings,
  );

export const testSchema = z.strictObject({
  id: id(40),
  group: id(40),
  clause: text(40).default(''),
  title,
  objective: text().default(''),
  configuration: text(40).default(''),
  references: z.array(title).max(50).default([]),
  applicability: z
    .array(text(CATALOG_LIMITS.condition))
    .max(CATALOG_LIMITS.conditions)
    .default([])
    .describe('Conditions that must all hold: IFS ids, joined with AND, OR, NOT and brackets'),
  preconditions: z.array(filled()).max(50).default([]),
  steps: z
    .array(
      z.strictObject({
        number: z.int().describe('1, 2, 3 and so on, in order'),
        type: z.enum(['stimulus', 'verify', 'check']),
        side: z.enum(['IVS', 'PSAP', 'both']),
        text: filled(),
        repeatFrom: z.int().optional().describe('On a stimulus: the step that a series goes back to'),
        decisive: z.boolean().optional().describe('On a check: a failure gives NO'),
        action: withSettings({ do: filled(40) }).optional(),
        expects: z
          .array(withSettings({ see: filled(40) }))
          .max(10)
          .optional(),
      }),
    )
    .min(1)
    .max(CATALOG_LIMITS.steps),
  kpi: kpiNumber.optional().describe("The test's last check is the grade of this KPI"),
  leastGrade: z.enum(['High Quality', 'Standard', 'Basic']).optional(),
  parallel: z.boolean().optional().describe('Needs more than one IVS at once'),
  derivedFrom: id(40).optional(),
  setup: withFewSettings(z.record(settingName, setting), CATALOG_LIMITS.setup).optional(),
});

const reading = z.strictObject({
  id: id(40),
  place: title,
  text: filled(),
  tests: z.array(id(40)).max(CATALOG_LIMITS.tests).optional(),
});

export const ROW_SCHEMAS = {
  technologies: z.strictObject({ id: id(20), title }),
  groups: z.strictObject({ id: id(40), title, mandatory: z.boolean().optional() }),
  configurations: z.strictObject({
    id: id(40),
    title,
    description: text().default(''),
    diagram: z
      .array(z.array(filled(40)).min(1).max(5))
      .max(6)
      .default([])
      .describe('Columns of boxes'),
  }),
  ifsItems: z.strictObject({
    id: id(60),
    role,
    number: z.int().min(1).max(9999),
    status: z.string().regex(/^(m|o|n\/a|o\.\w{1,10})$/, 'must be m, o, n/a, or o.1 for "at least one of"'),
    title,
    explanation: text().default(''),
    feature: id(60).optional().describe("The switch of the kit's simulators that this item sets"),
  }),
  tests: testSchema,
  timers: z.strictObject({
    name: id(20),
    side: role,
    description: title,
    seconds: z.number().min(0).max(LONGEST_TIMER),
    confirmed: z.boolean().default(false),
  }),
  kpis: z.strictObject({
    kpi: kpiNumber.describe('Which of the five formulas'),
    title,
    clause: text(40).default(''),
    testId: id(40),
    unit: z.enum(['%', 's']),
    formula: text(200).default(''),
    thresholds: z.strictObject({ highQuality: z.number(), standard: z.number(), basic: z.number() }),
  }),
  readings: reading,
  kpiReadings: reading,
};

export type ListName = keyof typeof ROW_SCHEMAS;

const list = <Name extends ListName>(name: Name) => z.array(ROW_SCHEMAS[name]).max(CATALOG_LIMITS[name]);

export const catalogSchema = z.strictObject({
  format: z.literal(CATALOG_FORMAT.format),
  formatVersion: z.literal(CATALOG_FORMAT.formatVersion),
  name: id(40),
  version: filled(80),
  standard: title,
  kit: id(40).optional().describe('The simulators that play it'),
  technologies: list('technologies').min(1),
  groups: list('groups').min(1),
  configurations: list('configurations').default([]),
  ifsItems: list('ifsItems').default([]),
  tests: list('tests').min(1),
  timers: list('timers').default([]),
  kpis: list('kpis').default([]),
  readings: list('readings').default([]),
  kpiReadings: list('kpiReadings').default([]),
});

export const catalogJsonSchema = (): object => ({
  title: 'An ecall-interop test catalogue',
  ...z.toJSONSchema(catalogSchema, { io: 'input' }),
});
