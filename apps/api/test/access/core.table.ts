import { key } from '../support/service';
import * as who from './audiences';

const throwawayMember = async (world) => ({
  userId: (await world.addPerson(`Temp ${key()}`, 'tester', world.alder.id)).me.id,
});

/**
 * Who gets past the guard of each route. `request(world, person)` gives the parameters, query or body that
 * differ from the walk's own; it is called afresh for each person.
 */
export const table = {
  getHealth: { allow: who.EVERYONE },
  getMetrics: { allow: who.EVERYONE },
  getStatus: { allow: who.EVERYONE },
  getOpenApi: { allow: who.EVERYONE },

  signIn: { allow: who.EVERYONE },
  signOut: { allow: who.SIGNED_IN, endsSignIn: true },
  readLink: { allow: who.EVERYONE },
  useLink: { allow: who.EVERYONE },
  getMe: { allow: who.SIGNED_IN },
  changePassword: { allow: who.SIGNED_IN },
  listTokens: { allow: who.SIGNED_IN },
  createToken: { allow: who.SIGNED_IN },
  revokeToken: {
    allow: ['tester'],
    request: async (world) => ({
      tokenId: (await world.people.tester.api.createToken({ body: { name: 'rig' } })).id,
    }),
  },

  listEvents: { allow: who.SIGNED_IN },
  createEvent: {
    allow: ['organiser', 'stranger', 'administrator'],
    request: () => ({
      body: { name: 'Refused later', startsOn: '2099-01-02', endsOn: '2099-01-01', timeZone: 'UTC' },
    }),
  },
  getEvent: { allow: who.MEMBERS },
  updateEvent: { allow: who.ORGANISER },
  copyEvent: { allow: who.ORGANISER },
  getEventAudit: { allow: who.ORGANISER },

  listCompanies: { allow: who.PARTICIPANTS },
  createCompany: { allow: who.ORGANISER },
  renameCompany: { allow: who.ORGANISER },
  deleteCompany: { allow: who.ORGANISER },
  listMembers: { allow: who.PARTICIPANTS },
  changeRole: {
    allow: who.COMPANY_MANAGERS,
    request: async (world) => ({ ...(await throwawayMember(world)), body: { role: 'company_admin' } }),
  },
  removeMember: { allow: who.COMPANY_MANAGERS, request: throwawayMember },
  issuePasswordReset: { allow: who.ORGANISER, request: (world) => ({ userId: world.people.tester.me.id }) },
  invite: {
    allow: who.COMPANY_MANAGERS,
    request: (world) => ({ body: { email: 'new@alder.example', role: 'tester', companyId: world.alder.id } }),
  },
  listInvitations: { allow: who.MANAGERS },
  revokeInvitation: {
    allow: who.COMPANY_MANAGERS,
    request: async ({ alder, eventId }) => ({
      invitationId: (
        await alder.api.invite({ eventId, body: { email: 'new@alder.example', role: 'tester' } })
      ).id,
    }),
  },

  listDevices: { allow: who.PARTICIPANTS },
  createDevice: { allow: who.COMPANY_MANAGERS },
  getDevice: { allow: who.COMPANY_AND_ORGANISER },
  updateDevice: { allow: who.COMPANY_AND_ORGANISER },
  saveIfsDraft: { allow: who.COMPANY_AND_ORGANISER },
  previewIfsFile: { allow: who.COMPANY_AND_ORGANISER },
  submitIfs: { allow: who.COMPANY_MANAGERS },
  downloadDeviceIfsTemplate: { allow: who.COMPANY_AND_ORGANISER },
  downloadIfsTemplate: { allow: who.EVERYONE },

  listSessions: { allow: who.PARTICIPANTS },
  createSession: { allow: who.ORGANISER },
  moveSession: { allow: who.ORGANISER },
  proposeSession: {
    allow: who.SESSION_COMPANIES,
    request: ({ alder, birch, slots }) => ({
      body: { deviceIds: [alder.ivs.id, birch.psap.id], slotId: slots.at(-1).id },
    }),
  },
  acceptSession: { allow: who.SESSION_COMPANIES },
  declineSession: { allow: who.SESSION_COMPANIES },
  cancelSession: { allow: who.ORGANISER },
  startPractice: { allow: who.COMPANY },

  getSession: { allow: who.SESSION_PARTIES },
  getSessionAudit: { allow: who.SESSION_PARTIES },
  approveSession: { allow: who.SESSION_COMPANIES },
  disputeSession: { allow: who.SESSION_COMPANIES },
  ruleOnSession: { allow: who.ORGANISER },
  listRuns: { allow: who.SESSION_PARTIES },
  recordResult: { allow: who.SESSION_PARTIES },
  rerun: { allow: who.SESSION_PARTIES },

  listComments: { allow: who.SESSION_PARTIES },
  addComment: { allow: who.SESSION_PARTIES },
  listAttachments: { allow: who.SESSION_PARTIES },
  addAttachment: { allow: who.SESSION_PARTIES },
  downloadAttachment: {
    allow: who.SESSION_PARTIES,
    request: (world) => ({ attachmentId: world.attachmentId }),
  },
  listMsds: { allow: who.SESSION_PARTIES },
  addMsd: { allow: who.SESSION_PARTIES },

  getJob: { allow: who.SESSION_PARTIES },
  cancelJob: { allow: who.SESSION_PARTIES },
  listSessionJobs: { allow: who.SESSION_PARTIES },
  getQueueLoad: { allow: who.ORGANISER },
  listQueuedJobs: { allow: who.ORGANISER },
  cancelQueuedJob: { allow: who.ORGANISER, request: (world) => ({ queuedJobId: world.jobId }) },
  cancelWaitingJobs: { allow: who.ORGANISER },
};
