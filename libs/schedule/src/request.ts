import { z } from 'zod';
import { InputError } from '#errors';
import type { Pair, ScheduleRequest } from './types';

const MAX_DEVICES = 1000;
const MAX_SLOTS = 200;
const MAX_SESSIONS = 50_000;
const MAX_PAIRS = (MAX_DEVICES / 2) ** 2;
const MAX_PROBLEMS = 20;

const optional = <T extends z.ZodType>(type: T) => type.nullish().transform((value) => value ?? undefined);
/** An oversized list is refused unread, and a bad one after a few problems: millions of them would fill the memory. */
const list = <T extends z.ZodType>(item: T, max: number) =>
  z
    .custom(
      (value) => !Array.isArray(value) || value.length <= max,
      `has more than the limit of ${max} items`,
    )
    .pipe(z.array(z.unknown()))
    .transform((values, { issues }) => {
      const items: z.output<T>[] = [];
      for (let at = 0; at < values.length && issues.length < MAX_PROBLEMS; at++) {
        const result = item.safeParse(values[at], { error: wording });
        if (result.success) items.push(result.data);
        for (const { path, message } of result.error?.issues ?? [])
          issues.push({ code: 'custom', input: values[at], path: [at, ...path], message });
      }
      return items;
    });

const text = z.string().trim().min(1, 'is empty').max(200);
const count = (min: number, max: number) => {
  const error = `must be a whole number from ${min} to ${max}`;
  const unquoted = (value: unknown): unknown =>
    typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  return z.preprocess(unquoted, z.int({ error }).min(min, error).max(max, error));
};
const bed = optional(count(1, MAX_SESSIONS));
const pair = z.object({ ivs: text, psap: text });
const session = pair.extend({ slot: text, bed });

// Strict, because a misspelt "unavailable" would otherwise book someone who is away.
const device = z.strictObject({
  id: text,
  role: text.toUpperCase().pipe(z.enum(['IVS', 'PSAP'], 'must be IVS or PSAP')),
  vendor: text,
  name: optional(z.string().max(500)),
  technologies: optional(list(text, 20)),
  unavailable: optional(list(text, 10 * MAX_SLOTS)),
  parallel: optional(count(1, 100)),
});

const booking = z.object({
  slot: text,
  devices: list(text, MAX_DEVICES),
  usesBed: optional(z.boolean()),
  bed,
});

const schema = z.strictObject({
  slots: list(text, MAX_SLOTS),
  devices: list(device, MAX_DEVICES),
  testBeds: optional(count(0, MAX_SESSIONS)),
  noSharedTest: optional(list(pair, MAX_PAIRS)),
  met: optional(list(pair, MAX_PAIRS)),
  pinned: optional(list(session, MAX_SESSIONS)),
  bookings: optional(list(booking, MAX_SESSIONS)),
  previous: optional(list(session.extend({ missed: optional(z.boolean()) }), MAX_SESSIONS)),
  from: optional(text),
  priority: optional(z.enum(['pairs', 'stability'], 'must be pairs or stability')),
});

export function refuse(problems: readonly string[]): never {
  throw new InputError(`The schedule request is not valid: ${problems[0]}`, problems.slice(1, MAX_PROBLEMS));
}

function wording(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') return `has the unknown field ${issue.keys.slice(0, 5).join(', ')}`;
  if (issue.code === 'too_big') return `is longer than ${issue.maximum} characters`;
  if (issue.code !== 'invalid_type') return undefined;
  const kinds: Record<string, string> = { array: 'a list', string: 'text', object: 'an object' };
  return issue.input === undefined ? 'is missing' : `must be ${kinds[issue.expected] ?? 'true or false'}`;
}

/** Checks the shape and every reference. `previous` and `met` may name devices that have withdrawn. */
export function parseScheduleRequest(input: unknown): ScheduleRequest {
  const result = schema.safeParse(input, { error: wording });
  if (!result.success) {
    const issues = result.error.issues.slice(0, MAX_PROBLEMS);
    refuse(issues.map(({ path, message }) => `${z.core.toDotPath(path) || 'it'} ${message}.`));
  }
  const problems = [...referenceProblems(result.data)];
  return problems.length > 0 ? refuse(problems) : result.data;
}

function* repeats(kind: string, names: readonly string[]): Iterable<string> {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) yield `the ${kind} "${name}" is listed twice.`;
    seen.add(name);
  }
}

function* referenceProblems(request: ScheduleRequest): Iterable<string> {
  const { devices, from, pinned = [], bookings = [], noSharedTest = [] } = request;
  const slots = new Set(request.slots);
  const roles = new Map(devices.map(({ id, role }) => [id, role]));
  const checkSlot = (where: string, slot: string): string[] =>
    slots.has(slot) ? [] : [`${where} names the slot "${slot}", which is not in slots.`];
  const checkDevice = (where: string, id: string): string[] =>
    roles.has(id) ? [] : [`${where} names the device "${id}", which is not in devices.`];
  const checkRoles = (where: string, { ivs, psap }: Pair): string[] => [
    ...(roles.get(ivs) === 'PSAP' ? [`${where} has the PSAP "${ivs}" as its ivs.`] : []),
    ...(roles.get(psap) === 'IVS' ? [`${where} has the IVS "${psap}" as its psap.`] : []),
  ];

  yield* repeats('slot', request.slots);
  yield* repeats(
    'device',
    devices.map(({ id }) => id),
  );
  if (from !== undefined) yield* checkSlot('from', from);
  for (const { id, unavailable = [] } of devices) {
    for (const slot of unavailable) yield* checkSlot(`unavailable of "${id}"`, slot);
  }
  for (const [i, { slot }] of pinned.entries()) yield* checkSlot(`pinned[${i}]`, slot);
  for (const [i, booked] of bookings.entries()) {
    yield* checkSlot(`bookings[${i}]`, booked.slot);
    for (const id of booked.devices) yield* checkDevice(`bookings[${i}]`, id);
  }
  for (const [name, pairs] of Object.entries({ pinned, noSharedTest })) {
    for (const [i, { ivs, psap }] of pairs.entries()) {
      for (const id of [ivs, psap]) yield* checkDevice(`${name}[${i}]`, id);
    }
  }
  for (const name of ['pinned', 'noSharedTest', 'previous', 'met'] as const) {
    for (const [i, item] of (request[name] ?? []).entries()) yield* checkRoles(`${name}[${i}]`, item);
  }
}
