import { z } from 'zod';
import { flag, id, instant, line, MIB, page, paging, paragraph } from './fields';
import { defineRoutes } from './route';

/** `event` is the anonymous one. */
export const reportKind = z.enum(['session', 'device', 'event', 'event-named']);

export const reportFormat = z.enum(['pdf', 'json', 'xlsx', 'csv', 'junit']);
export type ReportFormat = z.infer<typeof reportFormat>;

const reportStatus = z.enum(['current', 'replaced', 'revoked']);

/** `unknown`: this service signed no such report. */
const publicStatus = z.enum([...reportStatus.options, 'unknown']);
export type PublicReportStatus = z.infer<typeof publicStatus>;

const standing = z.object({
  status: publicStatus,
  /** Present on a current report while results in it have been changed or disputed and are not agreed again. */
  reopened: z.literal(true).optional(),
});
export type ReportStanding = z.infer<typeof standing>;

export const report = z.object({
  id,
  kind: reportKind,
  /** The session, device or event that it is about. */
  subjectId: id,
  title: z.string(),
  revision: z.number(),
  hash: z.string(),
  replaces: z.string().nullable(),
  status: reportStatus,
  /** It is current, but its results or a name, time or place in it have changed since. Signing again makes the next revision. */
  outdated: z.boolean(),
  /** `names` includes times and places. */
  outdatedBy: z.enum(['results', 'names']).nullish(),
  /** No later revision has been signed. */
  latest: z.boolean().optional(),
  revocationReason: z.string().nullable(),
  author: z.string(),
  issuedAt: instant,
});
export type ReportView = z.infer<typeof report>;

const certificate = z.object({
  name: z.string(),
  subject: z.string(),
  issuer: z.string(),
  /** SHA-256, in hex. */
  fingerprint: z.string(),
  notBefore: instant,
  notAfter: instant,
});

export const signingKey = certificate.extend({
  id,
  /** What a retired key signed is still trusted; what a revoked one signed is not. */
  state: z.enum(['active', 'retired', 'revoked']),
  createdAt: instant,
});
export type SigningKeyView = z.infer<typeof signingKey>;

export const verification = z.object({
  /** The file is exactly what its signer signed, whoever that is. */
  valid: z.boolean(),
  /** Valid, and signed by this service. */
  trusted: z.boolean(),
  /** Only a claim unless `trusted`. */
  signer: z.string().nullable(),
  reason: z.string(),
  certificate: certificate.nullable(),
  /** By the signer's own clock. */
  signedAt: z.string().nullable(),
  /** The certificate has run out by now. Only a valid file has this and the next two. */
  expired: z.boolean().optional(),
  /** An RFC 3161 authority's word that the signature existed at `at`. Only a claim unless `trusted`. */
  timeStamp: z.object({ at: instant, authority: certificate, trusted: z.boolean() }).nullish(),
  /** Whose word the time is, and what follows from an expiry. */
  timeNote: z.string().optional(),
  report: z
    .object({
      hash: z.string(),
      kind: z.string(),
      title: z.string(),
      revision: z.number(),
      replaces: z.string().nullable(),
    })
    .nullable(),
  /** Null unless `trusted` or the key was revoked. A trusted report may still be replaced or revoked. */
  status: publicStatus.nullable(),
  reopened: standing.shape.reopened,
  /** Present where this service has revoked the key that signed it. */
  keyRevokedAt: instant.optional(),
});
export type VerificationView = z.infer<typeof verification>;

const formatQuery = z.object({ format: reportFormat.default('pdf') });
const SIGNING = 'Where nothing has changed, the answer is the current revision';

export const reportRoutes = defineRoutes({
  previewSessionReport: {
    method: 'GET',
    path: '/api/sessions/:sessionId/report-draft',
    summary: "A session's report as it would be now, unsigned",
    query: formatQuery,
    response: 'file',
  },
  signSessionReport: {
    method: 'POST',
    path: '/api/sessions/:sessionId/reports',
    summary: `Sign an approved session's report. ${SIGNING}`,
    response: report,
  },
  previewDeviceReport: {
    method: 'GET',
    path: '/api/devices/:deviceId/report-draft',
    summary: "A device's report as it would be now, unsigned",
    query: formatQuery,
    response: 'file',
  },
  signDeviceReport: {
    method: 'POST',
    path: '/api/devices/:deviceId/reports',
    summary: `Sign a device's report, once all its sessions are approved. ${SIGNING}`,
    response: report,
  },
  previewEventReport: {
    method: 'GET',
    path: '/api/events/:eventId/report-draft',
    summary: "The event's report as it would be now, unsigned; anonymous unless named",
    query: formatQuery.extend({ named: flag.default(false) }),
    response: 'file',
  },
  signEventReport: {
    method: 'POST',
    path: '/api/events/:eventId/reports',
    summary: `Sign the event's report, once all sessions are approved. Every member can read the anonymous one. ${SIGNING}`,
    body: z.object({ named: z.boolean().default(false) }),
    response: report,
  },
  listReports: {
    method: 'GET',
    path: '/api/events/:eventId/reports',
    summary: 'The signed reports that you may read, newest first',
    query: paging.extend({ kind: reportKind.optional(), subjectId: id.optional() }),
    response: page(report),
  },
  downloadReport: {
    method: 'GET',
    path: '/api/events/:eventId/reports/:reportId/file',
    summary: 'Download a report. The PDF and the JSON carry signatures',
    query: formatQuery,
    response: 'file',
  },
  revokeReport: {
    method: 'POST',
    path: '/api/events/:eventId/reports/:reportId/revocation',
    summary: 'Revoke a report for good. Only an organiser can then sign its next revision',
    body: z.object({ reason: paragraph }),
    response: report,
  },

  getReportStatus: {
    method: 'GET',
    path: '/api/reports/status/:hash',
    summary: 'Whether a report still stands, by its hash or by the SHA-256 of its PDF or JSON file',
    response: standing,
  },
  verifyReport: {
    method: 'POST',
    path: '/api/reports/verification',
    summary: "Check a report's PDF or JSON file against this service's certificates. The file is not kept",
    upload: 32 * MIB,
    response: verification,
  },
  getReportSchema: {
    method: 'GET',
    path: '/api/reports/schema.json',
    summary: "The JSON Schema of a report's JSON file",
    response: z.record(z.string(), z.unknown()),
  },
  downloadCertificates: {
    method: 'GET',
    path: '/api/reports/certificates.pem',
    summary: 'The certificates of the active and the retired keys, for verify --trust',
    response: 'file',
  },

  listSigningKeys: {
    method: 'GET',
    path: '/api/signing-keys',
    summary: 'The certificates that this service signs or has signed with, newest first',
    response: z.array(signingKey),
  },
  createSigningKey: {
    method: 'POST',
    path: '/api/signing-keys',
    summary: 'Sign from now on with a new key and a self-signed certificate in this name',
    body: z.object({ name: line(64).min(1) }),
    response: signingKey,
  },
  importSigningKey: {
    method: 'POST',
    path: '/api/signing-keys/import',
    summary: 'Sign from now on with the key in a PKCS#12 file, given in base64',
    body: z.object({ pkcs12: z.base64().max(MIB), password: z.string().max(1024).default('') }),
    response: signingKey,
  },
  revokeSigningKey: {
    method: 'POST',
    path: '/api/signing-keys/:keyId/revocation',
    summary: 'Stop trusting a retired key that has leaked, and revoke every report that it signed',
    response: signingKey,
  },
});
