import { z } from 'zod';
import { flag, MIB } from './fields';
import { job } from './jobs';
import { defineRoutes } from './route';

/** The `result` of a job that analyses a recording. */
export type { Analysis as RecordingAnalysis } from '#recording';

export const recordingRoutes = defineRoutes({
  analyzeRecording: {
    method: 'POST',
    path: '/api/events/:eventId/recording-analyses',
    summary:
      'Explain a WAV recording, or the SIP and RTP in a pcap or pcapng capture, gzipped or not, as a job that only I can see. The file is not kept',
    query: z.object({
      profileFits: flag
        .default(false)
        .describe(
          "The IVS is known to code with the event's profile, so a failed CRC is no profile mismatch",
        ),
    }),
    upload: 256 * MIB,
    response: job,
  },
  analyzeAttachment: {
    method: 'POST',
    path: '/api/sessions/:sessionId/attachments/:attachmentId/analyses',
    summary: "Explain a recording among a session's files, as a job that the session's parties can see",
    response: job,
  },
});
