import { openEvent } from './event';

/** Another event on the service, of one day with four slots. The same people run its companies, which have no device yet. */
export async function anotherEvent(first, settings = {}) {
  const { service, organiser } = first;
  const world = await openEvent(service, organiser, { endsOn: '2099-10-12', ...settings });
  const { eventId } = world;
  const { api } = organiser;
  const companies = {};
  for (const key of ['alder', 'birch', 'cedar']) {
    const { name, admin } = first[key];
    const company = await api.createCompany({ eventId, body: { name } });
    await service.db.membership.create({
      data: { userId: admin.me.id, eventId, companyId: company.id, role: 'company_admin' },
    });
    companies[key] = { ...company, admin, api: admin.api };
  }
  const slotIds = world.slots.map(({ id }) => id);
  const pairing = (slot, devices) => ({ slotId: slotIds[slot], deviceIds: devices.map(({ id }) => id) });

  const more = {
    slotIds,
    ivs: (company, name, settings) => world.addDevice(companies[company], 'IVS', { name, ...settings }),
    psap: (company, name, settings) => world.addDevice(companies[company], 'PSAP', { name, ...settings }),
    change: (device, body) => api.updateDevice({ deviceId: device.id, body }),
    bookAt: (slot, devices, body = {}) =>
      api.createSession({ eventId, body: { ...pairing(slot, devices), ...body } }),
    propose: (company, slot, devices) =>
      company.api.proposeSession({ eventId, body: pairing(slot, devices) }),
    sessions: async (query = {}) => (await api.listSessions({ eventId, query })).items,
    lines: async (query = {}) => (await api.listDraftSessions({ eventId, query })).items,
    draft: async () => (await api.getDraft({ eventId })).draft,

    async generate(body = {}) {
      const job = await organiser.finished(
        await api.generateDraft({ eventId, body: { simulators: false, ...body } }),
      );
      if (job.state !== 'done') throw new Error(job.message);
      return more.draft();
    },

    publish: async (draft) =>
      api.publishDraft({ eventId, body: { version: (draft ?? (await more.draft())).version } }),

    /** Moves the first slots back in time, so that this one is under way. */
    async reach(slot) {
      for (let n = 0; n <= slot; n++) {
        const start = Date.now() - (slot - n + 0.5) * 7200_000;
        const data = { startsAt: new Date(start), endsAt: new Date(start + 7200_000) };
        await service.db.slot.update({ where: { id: slotIds[n] }, data });
      }
    },

    /** "0 A1+B1": the slot's number and the devices. */
    told: ({ slot, devices }) => `${slotIds.indexOf(slot.id)} ${devices.map(({ name }) => name).join('+')}`,
  };
  return { ...world, ...companies, ...more, api };
}
