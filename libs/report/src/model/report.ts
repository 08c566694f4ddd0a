import { z } from 'zod';
import { deviceReportSchema, eventReportSchema, namedEventReportSchema } from './overviews';
import { sessionReportSchema } from './session';

const reportSchema = z.discriminatedUnion('kind', [
  sessionReportSchema,
  deviceReportSchema,
  eventReportSchema,
  namedEventReportSchema,
]);

export const reportFileSchema = z
  .object({
    report: reportSchema,
    signature: z
      .string()
      .nullable()
      .describe('A detached compact JWS over the RFC 8785 form of "report". Null in a draft.'),
  })
  .meta({ title: 'ecall-interop report' });

export type Report = z.infer<typeof reportSchema>;
export type ReportKind = Report['kind'];

/** What a report's JSON file holds. */
export type ReportFile = z.infer<typeof reportFileSchema>;

/** The JSON Schema (2020-12) of a report's JSON file. */
export function reportJsonSchema(): Record<string, unknown> {
  return z.toJSONSchema(reportFileSchema);
}
