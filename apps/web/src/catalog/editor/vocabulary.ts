import { z } from 'zod';
import { KIT_VOCABULARIES } from '#catalog';

export type SettingValue = string | number | boolean;

/** An action, an observation or a set-up. */
export type Settings = Readonly<Record<string, SettingValue | undefined>>;

export interface Setting {
  name: string;
  required: boolean;
  /** Left out, it takes a number. */
  options?: SettingValue[];
}

/** The settings of each action or observation, by its name. */
export type Words = ReadonlyMap<string, Setting[]>;

export interface Vocabulary {
  actions: Words;
  observations: Words;
  setup: Setting[];
}

type Schema = z.core.JSONSchema.BaseSchema;

function optionsOf(schema: Schema): SettingValue[] | undefined {
  if (schema.type === 'boolean') return [true, false];
  return (schema.const === undefined ? schema.enum : [schema.const]) as SettingValue[] | undefined;
}

const settingsOf = ({ properties = {}, required = [] }: Schema): Setting[] =>
  Object.entries(properties).map(([name, schema]) => ({
    name,
    required: required.includes(name),
    options: optionsOf(schema as Schema),
  }));

function wordsOf(union: z.ZodType, verb: string): Words {
  const schema = z.toJSONSchema(union);
  const words = (schema.anyOf ?? [schema]).flatMap((member) => {
    const settings = settingsOf(member);
    const names = settings.find(({ name }) => name === verb)?.options ?? [];
    return names.map((word) => [String(word), settings.filter(({ name }) => name !== verb)] as const);
  });
  return new Map(words.sort(([a], [b]) => a.localeCompare(b)));
}

/** What a kit's simulators know, read from its schemas so that the form needs no list of its own. */
export function vocabularyOf(kit: string | undefined): Vocabulary | undefined {
  const schemas = KIT_VOCABULARIES.get(kit ?? '');
  return (
    schemas && {
      actions: wordsOf(schemas.action, 'do'),
      observations: wordsOf(schemas.observation, 'see'),
      setup: settingsOf(z.toJSONSchema(schemas.setup)),
    }
  );
}
