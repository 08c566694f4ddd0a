import { key } from '../support/service';
import * as who from './audiences';

const anySession = () => ({ draftSessionId: key() });

export const table = {
  generateDraft: { allow: who.ORGANISER },
  getDraft: { allow: who.ORGANISER },
  discardDraft: { allow: who.ORGANISER },
  listDraftSessions: { allow: who.ORGANISER },
  addDraftSession: { allow: who.ORGANISER },
  moveDraftSession: { allow: who.ORGANISER, request: anySession },
  removeDraftSession: { allow: who.ORGANISER, request: anySession },
  publishDraft: { allow: who.ORGANISER },
  listUnpaired: { allow: who.ORGANISER },

  findPartners: { allow: who.COMPANY_AND_ORGANISER },

  getCalendarLink: { allow: who.COMPANY_AND_ORGANISER },
  createCalendarLink: { allow: who.COMPANY_AND_ORGANISER },
  revokeCalendarLink: { allow: who.COMPANY_AND_ORGANISER },
  getCalendar: {
    allow: who.EVERYONE,
    request: async ({ alder }) => ({
      secret: (await alder.api.createCalendarLink({ companyId: alder.id })).url.split('/').at(-2),
    }),
  },
};
