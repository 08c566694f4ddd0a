import type { AuditEntry, RunAction } from '#contract';
import type { CallRecord } from '#kpi';
import { CALL_KINDS, describeCall } from '../calls/call-words';
import { describeEntry } from '../session/entries';
import { dotted } from '../ui/words';

/** These say what an entry is about, so they come first and need no label. */
const SUBJECTS = ['deviceId', 'companyId', 'devices', 'testId', 'technology', 'name', 'email'];

/** Only a program needs these. */
const INTERNAL = ['key', 'callId', 'position', 'positions', 'version'];

const isId = (value: string) => /^[\da-f-]{32,}$/.test(value);

const labelOf = (key: string) => key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

/** An id is shown by its name in `names`, or not at all. */
function inWords(value: unknown, names: ReadonlyMap<string, string>): string {
  if (typeof value === 'string') return isId(value) ? (names.get(value) ?? '') : value;
  if (typeof value === 'number') return String(value);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'object' || value === null) return '';
  if (Array.isArray(value)) return value.flatMap((item) => inWords(item, names) || []).join(', ');
  const parts = new Map(Object.entries(value).map(([key, part]) => [key, inWords(part, names)]));
  const labelled = [...parts]
    .filter(([key, text]) => text && !SUBJECTS.includes(key) && !INTERNAL.includes(key))
    .map(([key, text]) => `${labelOf(key)}: ${text}`);
  return dotted(...new Set(SUBJECTS.map((key) => parts.get(key))), ...labelled);
}

export const titleOf = ({ action }: AuditEntry) =>
  action.replace(/[.-]/g, ' ').replace(/\b(msd|ifs)\b|^./g, (part) => part.toUpperCase());

export function detailOf({ action, detail }: AuditEntry, names: ReadonlyMap<string, string>): string {
  if (action === 'call.added') {
    const call = detail as CallRecord & { technology: string };
    return dotted(call.technology, CALL_KINDS[call.kind], describeCall(call));
  }
  if (action === 'run.conflict') {
    const { action: refused, ...rest } = detail as { action: RunAction };
    return inWords({ ...rest, refused: describeEntry(refused) }, names);
  }
  return inWords(detail, names);
}
