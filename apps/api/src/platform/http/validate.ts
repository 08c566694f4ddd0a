import { z } from 'zod';
import { malformed } from './refusal';

const MAX_PROBLEMS = 20;
const MAX_PROBLEM_LENGTH = 500;

/** In one request, also where its schema leaves the shape open. The largest test description has 14,000. */
const MAX_VALUES = 20_000;

type Shape = z.core.JSONSchema.BaseSchema;

const shapes = new WeakMap<z.ZodType, Shape>();

/** A request's schema as the OpenAPI description gives it. */
export function shapeOf(schema: z.ZodType): Shape {
  if (!shapes.has(schema))
    shapes.set(schema, z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }));
  return shapes.get(schema)!;
}

const hasParts = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** The first list or record that has more entries than its maximum. Of alternatives, all must find one. */
function overlong(shape: unknown, value: unknown, path: string[]): string | undefined {
  if (!hasParts(shape) || !hasParts(value)) return undefined;
  const {
    anyOf,
    oneOf,
    maxItems,
    maxProperties,
    items,
    properties = {},
    additionalProperties,
  } = shape as Shape;
  const isList = Array.isArray(value);
  const alternatives = (anyOf ?? oneOf)?.filter(
    ({ type }) => !type || type === (isList ? 'array' : 'object'),
  );
  if (alternatives) {
    const found = alternatives.map((alternative) => overlong(alternative, value, path));
    return found.every(Boolean) ? found[0] : undefined;
  }
  const length = isList ? value.length : Object.keys(value).length;
  const most = isList ? maxItems : maxProperties;
  if (most !== undefined && length > most)
    return `${path.join('.')}: Has ${length} entries, and the limit is ${most}`;
  if (length > MAX_VALUES) return undefined;
  for (const [key, part] of Object.entries(value)) {
    const own = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
    const found = overlong(isList ? items : own, part, [...path, key]);
    if (found) return found;
  }
  return undefined;
}

function hasTooManyValues(value: unknown): boolean {
  const values = [value];
  for (const next of values) {
    const parts = hasParts(next) ? Object.values(next) : [];
    if (values.length + parts.length > MAX_VALUES) return true;
    values.push(...parts);
  }
  return false;
}

const invalid = (problems: string[]): Error =>
  malformed(
    'The request is not valid.',
    problems.map((line) =>
      line.length > MAX_PROBLEM_LENGTH ? `${line.slice(0, MAX_PROBLEM_LENGTH)}…` : line,
    ),
  );

/** Sizes come first, because zod checks each entry of a list before its length. */
export function validated(schema: z.ZodType, value: unknown): unknown {
  const tooLong = overlong(shapeOf(schema), value, []);
  if (tooLong) throw invalid([tooLong]);
  if (hasTooManyValues(value))
    throw invalid([`It holds more values than the limit of ${MAX_VALUES.toLocaleString('en')}`]);
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw invalid(
    parsed.error.issues
      .slice(0, MAX_PROBLEMS)
      .map(({ path, message }) => (path.length ? `${path.join('.')}: ${message}` : message)),
  );
}
