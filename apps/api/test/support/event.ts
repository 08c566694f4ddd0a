import { currentCatalog, fullIfs } from '#catalog';
import { key, startTestService } from './service';

export const EVENT = {
  name: 'Example eCall event',
  startsOn: '2099-10-12',
  endsOn: '2099-10-16',
  timeZone: 'Europe/Berlin',
};

export const ifs = (role, changes = {}) => ({ ...fullIfs(currentCatalog, role), ...changes });

/** An event on a running service, with its organiser and the means to add the rest. */
export async function openEvent(service, organiser, settings = {}) {
  const event = await organiser.api.createEvent({ body: { ...EVENT, ...settings } });
  const eventId = event.id;
  let nextSlot = 0;

  const world = {
    service,
    organiser,
    event,
    eventId,
    slots: event.slots,

    /** Invites a person, who takes the invitation. */
    async addPerson(name, role, companyId) {
      const email = `${name.toLowerCase().replace(/\W+/g, '.')}@people.example`;
      return service
        .visitor()
        .useLink(await organiser.api.invite({ eventId, body: { email, role, companyId } }), { name });
    },

    /** A company with a signed-in admin, whose client is also its `api`. */
    async addCompany(name) {
      const company = await organiser.api.createCompany({ eventId, body: { name } });
      const admin = await world.addPerson(`${name} admin`, 'company_admin', company.id);
      return { ...company, admin, api: admin.api };
    },

    /** A device with a submitted IFS: all Y but for `answers`. */
    async addDevice(company, role, { answers, ...settings } = {}) {
      const body = { name: `${company.name} ${role}`, role, hardware: 'A', software: '1.0', ...settings };
      const { id: deviceId } = await company.api.createDevice({ companyId: company.id, body });
      return (await company.api.submitIfs({ deviceId, body: { answers: ifs(role, answers) } })).device;
    },

    /** Books the devices into the next unused slot, and gives the session's id. */
    async book(...devices) {
      const body = { deviceIds: devices.map(({ id }) => id), slotId: event.slots[nextSlot++].id };
      return (await organiser.api.createSession({ eventId, body })).id;
    },
  };
  return world;
}

/** A fresh service and event: Alder has an IVS, Birch a PSAP, and their rival Cedar one of each. Call `stop` after. */
export async function startEvent(settings = {}, options = {}) {
  const service = await startTestService(options);
  const organiser = await service
    .visitor()
    .useLink(service.setupUrl, { name: 'Organiser', email: 'organiser@event.example' });
  const world = await openEvent(service, organiser, settings);
  const [alder, birch, cedar] = await Promise.all(['Alder', 'Birch', 'Cedar'].map(world.addCompany));
  alder.ivs = await world.addDevice(alder, 'IVS');
  birch.psap = await world.addDevice(birch, 'PSAP');
  cedar.ivs = await world.addDevice(cedar, 'IVS');
  cedar.psap = await world.addDevice(cedar, 'PSAP');
  return { ...world, alder, birch, cedar, stop: service.stop };
}

/** Records an action at the end of a test's log, as a person who has just looked at it. */
export async function record(who, sessionId, testId, action, { technology = 'GSM', ...body } = {}) {
  const address = { sessionId, technology, testId };
  const last = (await who.api.listRuns(address)).at(-1);
  return who.api.recordResult({
    ...address,
    body: { key: key(), attempt: last?.attempt, position: last?.length ?? 0, action, ...body },
  });
}

export const pass = (who, sessionId, testId, options = {}) =>
  record(who, sessionId, testId, { type: 'pass-all' }, options);

/** Fails a test whose second step is a verify step. */
export async function fail(who, sessionId, testId, options = {}) {
  await record(who, sessionId, testId, { type: 'step', step: 1, result: 'done' }, options);
  return record(
    who,
    sessionId,
    testId,
    { type: 'step', step: 2, result: 'fail' },
    { comment: 'Nothing heard', ...options },
  );
}

/** Each company approves the session as it is now. */
export async function approve(sessionId, ...companies) {
  let session = await companies[0].api.getSession({ sessionId });
  for (const company of companies)
    session = await company.api.approveSession({ sessionId, body: { version: session.version } });
  return session;
}
