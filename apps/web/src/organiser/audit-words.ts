import type { AuditedRow, AuditEntry, Fault, RunAction } from '#contract';
import type { CallRecord } from '#kpi';
import { CALL_KINDS, describeCall } from '../calls/call-words';
import { describeEntry } from '../session/entries';
import { FAULTS } from '../session/fault';
import { dotted } from '../ui/words';
import { describeRows } from './audit-steps';

/** These say what an entry is about, so they come first and need no label. */
const SUBJECTS = ['deviceId', 'companyId', 'devices', 'testId', 'technology', 'name', 'email'];

/** Only a program needs these. */
const INTERNAL = ['key', 'callId', 'position', 'positions', 'version', 'sessionDevices'];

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

const TITLES: Partial<Record<string, string>> = {
  'run.restarted': 'Test run again',
  'attachment.added': 'File added',
  'attachment.withdrawn': 'File withdrawn',
  'msd.paired': 'Two MSDs paired',
  'msd.separated': 'Two MSDs separated',
  'test-psap.marked': 'Marked as a test PSAP',
  'test-psap.unmarked': 'No longer marked as a test PSAP',
  'quota.set': 'Storage quota set',
};

const plainTitle = (action: string) =>
  TITLES[action] ?? action.replace(/[.-]/g, ' ').replace(/\b(msd|ifs)\b|^./g, (part) => part.toUpperCase());

/** The detail of an entry about a run. */
interface AboutRun {
  testId: string;
  technology: string;
  attempt: number;
  verdict?: string | null;
  rows?: AuditedRow[];
  action: RunAction;
  comment?: string;
  fault: Fault | null;
  agreed: boolean;
}

export function describeAudit(
  { action, detail }: AuditEntry,
  names: ReadonlyMap<string, string>,
): { title: string; about: string } {
  const run = detail as AboutRun;
  const ofRun = (title: string, ...more: Parameters<typeof dotted>) => ({
    title: `${run.testId}: ${title}`,
    about: dotted(run.technology, run.attempt > 1 && `attempt ${run.attempt}`, ...more),
  });
  switch (action) {
    case 'run.recorded':
    case 'run.reopened': {
      const { title, remarks } = run.rows?.length
        ? describeRows(run.rows)
        : { title: 'Series recorded', remarks: [] };
      return ofRun(title, ...remarks, run.verdict && `verdict ${run.verdict}`);
    }
    case 'run.agreed':
      return ofRun(describeEntry(run.action), run.comment, 'the same as the answer on record');
    case 'run.conflict':
      return ofRun(`“${describeEntry(run.action)}” refused`, run.comment, 'another answer came first');
    case 'fault.claimed':
      return ofRun(
        run.fault ? `Whose fault: ${FAULTS[run.fault]}` : 'Word on the fault taken back',
        run.agreed ? 'agreed by all' : 'not agreed',
      );
    case 'call.added': {
      const call = detail as Partial<CallRecord> & { technology: string };
      // A simulator's names only its test.
      if (!call.kind) break;
      const about = dotted(call.technology, CALL_KINDS[call.kind], describeCall(call as CallRecord));
      return { title: plainTitle(action), about };
    }
  }
  return { title: plainTitle(action), about: inWords(detail, names) };
}
