import * as who from './audiences';

export const table = {
  analyzeRecording: { allow: who.PARTICIPANTS },
  analyzeAttachment: { allow: who.SESSION_PARTIES, request: ({ attachmentId }) => ({ attachmentId }) },
};
