import type { ReportFormat } from '#contract';
import type { Download } from '../../platform/http/route';

const FORMATS: Record<ReportFormat, { extension: string; type: string }> = {
  pdf: { extension: 'pdf', type: 'application/pdf' },
  json: { extension: 'json', type: 'application/json' },
  xlsx: { extension: 'xlsx', type: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet' },
  csv: { extension: 'csv', type: 'text/csv; charset=utf-8' },
  junit: { extension: 'xml', type: 'application/xml' },
};

/** @param revision Null for a draft. */
export function asDownload(
  { kind, title, revision }: { kind: string; title: string; revision: number | null },
  format: ReportFormat,
  content: Download['content'],
): Download {
  const words = (title.match(/[\p{L}\p{N}]+/gu) ?? []).join('-');
  const stem = [kind, [...words].slice(0, 80).join(''), revision === null ? 'draft' : `r${revision}`];
  const { extension, type } = FORMATS[format];
  return { name: `${stem.filter(Boolean).join('-')}.${extension}`, type, content };
}
