import { z } from 'zod';
import { KIT_VOCABULARIES, type KitVocabulary } from '#catalog';
import type { Sheet } from '#tabular';
import { HELP_SHEET, SHEETS } from './layout';

type Schema = z.core.JSONSchema.JSONSchema;

const alternativesOf = (schema: Schema): Schema[] =>
  (schema.anyOf ?? schema.oneOf)?.flatMap(alternativesOf) ?? [schema];

function valuesOf(schema: Schema): string[] {
  return alternativesOf(schema).flatMap(({ const: only, enum: values, type, minimum, maximum }) => {
    if (only !== undefined || values) return (values ?? [only]).map(String);
    if (type === 'boolean') return ['true', 'false'];
    return minimum === undefined || maximum === undefined
      ? `any ${String(type)}`
      : `${minimum} to ${maximum}`;
  });
}

const fieldsOf = ({ properties = {} }: Schema) => Object.entries(properties as Record<string, Schema>);

/** Each name with its settings, the optional ones in brackets. */
function callsOf(words: z.ZodType, key: string): string[][] {
  return alternativesOf(z.toJSONSchema(words)).flatMap((call) => {
    const settings = fieldsOf(call)
      .filter(([name]) => name !== key)
      .map(([name, value]) => {
        const setting = `${name}=${valuesOf(value).join(' | ')}`;
        return call.required?.includes(name) ? setting : `[${setting}]`;
      });
    return valuesOf(call.properties?.[key] as Schema).map((name) => [name, settings.join('\n')]);
  });
}

function kitRows(kit: string, { action, observation, setup, features }: KitVocabulary): string[][] {
  const topics = {
    Action: callsOf(action, 'do'),
    Observation: callsOf(observation, 'see'),
    'Set-up': fieldsOf(z.toJSONSchema(setup)).map(([name, value]) => [name, valuesOf(value).join(' | ')]),
    Switch: Object.entries(features).flatMap(([role, switches]) =>
      Object.entries(switches).map(([name, value]) => [name, `${role}; ${value} unless an IFS item sets it`]),
    ),
  };
  return Object.entries(topics).flatMap(([topic, rows]) =>
    rows.map((row) => [`${topic}, ${kit} kit`, ...row]),
  );
}

/** Says how to fill each sheet, and lists the words that the kits know. It is not read back. */
export function helpSheet(): Sheet {
  const rows = [
    ['Topic', 'Name', 'How to write it'],
    ...Object.values(SHEETS).map(({ names, required, help }) => [
      required ? 'Sheet' : 'Optional sheet',
      names[0],
      help,
    ]),
    [
      'Cell',
      'Action',
      'A name and its settings: trigger activation=manual. A setting in [brackets] below may be left out.',
    ],
    ['Cell', 'Observations', 'Like an action, one on each line or with ; between them. All must be seen.'],
    ['Cell', 'Ids and clauses', 'Keep these cells formatted as text, or 7.10 becomes 7.1 and 7.1.2 a date.'],
    ...[...KIT_VOCABULARIES].flatMap(([kit, words]) => kitRows(kit, words)),
  ];
  return { name: HELP_SHEET, rows, textColumns: [0, 1, 2] };
}
