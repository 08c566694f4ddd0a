// Released from here, before #totals held them.
export {
  ANONYMITY_STATEMENT,
  type Contribution,
  groupBy,
  hidesEveryCompany,
  type KpiSpread,
  kpiSpread,
  Shares,
  SpreadOfKpi,
} from '#totals';
export { buildDeviceReport } from './build/device';
export { buildEventReport, buildNamedEventReport } from './build/event';
export type * from './build/input';
export { describeMsd } from './build/msd';
export { asEarlierRelease } from './build/rewording';
export { buildSessionReport, MAX_LISTED_CALLS } from './build/session';
export { type ExportFormat, exportReport } from './export/export';
export {
  draftJson,
  draftPdf,
  type PdfOptions,
  type SignedReport,
  type SigningOptions,
  signReport,
} from './issue';
export { type Report, type ReportFile, reportJsonSchema, type ReportKind } from './model/report';
export { reportHash, sha256 } from './signature/canonical';
export { type CertificateInfo, readCertificates } from './signature/certificates';
export {
  createSigningKey,
  describeKey,
  importPkcs12,
  MAX_PKCS12_BYTES,
  type SigningKey,
} from './signature/keys';
export { isSealed, sealKey, unsealKey } from './signature/sealed-key';
export { type TimeStampAuthority, TimeStampFailure } from './signature/time-stamp-request';
export { MAX_REPORT_BYTES, type Verification, verifyReport } from './signature/verify';
