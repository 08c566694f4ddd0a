import { key } from '../support/service';
import * as who from './audiences';

const body = { reason: 'trade-secret' };

async function plantedComment({ alder, sessionId }) {
  const { id } = await alder.api.addComment({ sessionId, body: { key: key(), text: 'trade-secret' } });
  return { commentId: id, body };
}

async function plantedFile({ alder, sessionId }) {
  const file = Buffer.from(key());
  const { id } = await alder.api.addAttachment({ sessionId, query: { name: 'trade-secret' }, file });
  return { attachmentId: id, body };
}

async function plantedMsd({ alder, sessionId }) {
  const { sent } = await alder.api.addMsd({ sessionId, body: { key: key(), sent: '03' } });
  return { msdId: sent.id, body };
}

export const table = {
  withdrawComment: { allow: who.COMPANY, request: plantedComment },
  withdrawAttachment: { allow: who.COMPANY, request: plantedFile },
  withdrawMsd: { allow: who.COMPANY, request: plantedMsd },
  pairMsds: { allow: who.SESSION_PARTIES },
  separateMsds: { allow: who.SESSION_PARTIES },

  listStorage: { allow: who.PARTICIPANTS },
  setStorageQuota: { allow: who.ORGANISER },
  listPractice: { allow: who.VENDORS },
  deletePractice: {
    allow: who.COMPANY,
    request: async ({ alder }) => ({
      sessionId: (await alder.api.startPractice({ deviceId: alder.ivs.id })).id,
    }),
  },
};
