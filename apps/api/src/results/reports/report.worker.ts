import type { ReportFormat } from '#contract';
import {
  asEarlierRelease,
  buildDeviceReport,
  buildEventReport,
  buildNamedEventReport,
  buildSessionReport,
  draftJson,
  draftPdf,
  exportReport,
  type ExportFormat,
  importPkcs12,
  type IssueInput,
  type Report,
  type ReportFile,
  reportHash,
  type SignedReport,
  type SigningKey,
  type SigningOptions,
  signReport,
  TimeStampFailure,
  verifyReport,
} from '#report';
import type { Publication } from '#totals';
import { Refusal } from '../../platform/http/refusal';
import { entryOf } from '../../testing/runs/stored-entry';
import { type EntryReader, unpack } from './packed-session';
import type { Sources } from './sources';

interface Order extends SigningOptions {
  sources: Sources;
  issue: IssueInput;
  fonts: string[];
  /** For an anonymous event report: the figures that the ledger allows. */
  published?: Publication;
}

function build({ sources, issue, published }: Order, read: EntryReader = entryOf): Report {
  const { kind, event, device } = sources;
  const sessions = sources.sessions.map((session) => unpack(session, sources.catalogs, read));
  if (device) return buildDeviceReport(event, device, sessions, issue);
  if (kind === 'session') return buildSessionReport(event, sessions[0], issue);
  if (kind === 'event') return buildEventReport(event, sessions, issue, published);
  return buildNamedEventReport(event, sessions, issue);
}

const contentHashOf = (report: Report): string =>
  reportHash({ ...report, issuedAt: null, revision: null, replaces: null });

/** Whether a signed report says what `report` says, as this or an earlier release would have put it. */
function saysTheSame(order: Order, report: Report, contentHash: string): boolean {
  const matches = (built: Report): boolean =>
    contentHashOf(built) === contentHash || contentHashOf(asEarlierRelease(built)) === contentHash;
  const beforeLedger = { ...order, published: undefined };
  return (
    matches(report) ||
    (order.published !== undefined && matches(build(beforeLedger))) ||
    // Release 0.1.0 signed without the line-only marks that we now read into its entries.
    matches(build(beforeLedger, ({ entry }) => entry))
  );
}

/** The request was good, and the authority is at fault. */
function asRefusal(error: unknown): never {
  if (!(error instanceof TimeStampFailure)) throw error;
  throw new Refusal(502, { code: 'time-stamp', message: error.message, problems: [] });
}

const tasks = {
  async draft(order: Order, format: ReportFormat): Promise<{ title: string; content: Uint8Array }> {
    const report = build(order);
    const { title } = report;
    if (format === 'pdf') return { title, content: await draftPdf(report, order) };
    return { title, content: format === 'json' ? draftJson(report) : await exportReport(report, format) };
  },

  /** Null where the report would say the same as the one with the content hash `unless`. */
  async sign(
    order: Order,
    key: SigningKey,
    unless?: string,
  ): Promise<(SignedReport & { title: string; revision: number; contentHash: string }) | null> {
    const report = build(order);
    const contentHash = contentHashOf(report);
    if (unless && saysTheSame(order, report, unless)) return null;
    return {
      ...(await signReport(report, key, order).catch(asRefusal)),
      title: report.title,
      revision: report.revision,
      contentHash,
    };
  },

  export(record: Uint8Array, format: ExportFormat): Promise<Uint8Array> {
    return exportReport((JSON.parse(new TextDecoder().decode(record)) as ReportFile).report, format);
  },

  verify: verifyReport,
  importKey: importPkcs12,
};

export type Tasks = typeof tasks;

export default function work({ name, args }: { name: keyof Tasks; args: unknown[] }): Promise<unknown> {
  return (tasks[name] as (...args: unknown[]) => Promise<unknown>)(...args);
}
