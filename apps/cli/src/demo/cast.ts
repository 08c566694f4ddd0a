import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PACKAGE_ROOT, type RunningService } from '#api';
import {
  type ApiClient,
  createClient,
  type EventView,
  fetchWithCookie,
  type Me,
  type RequestOf,
} from '#contract';

/** Someone signed in to the service, as any client would be. */
export interface Person {
  api: ApiClient;
  me: Me;
}

export interface Vendor extends Person {
  name: string;
  companyId: string;
  deviceId: string;
  role: 'IVS' | 'PSAP';
  /** What is wrong with its simulated device. */
  faults: string[];
  /** Whether it does NG-eCall too, on LTE. */
  overIms: boolean;
}

export interface Cast {
  organiser: Person;
  event: EventView;
  vendors: Vendor[];
}

// The first six are three of each, since an anonymous event report needs that many to hide a vendor among.
const VENDORS = [
  { name: 'Alder Example Telematics', device: 'Alder Box', role: 'IVS', form: 'ivs-full', faults: [] },
  { name: 'Birch Example Motors', device: 'Birch TCU', role: 'IVS', form: 'ivs-minimal', faults: [] },
  {
    name: 'Cedar Example Units',
    device: 'Cedar Dongle',
    role: 'IVS',
    form: 'ivs-minimal',
    faults: ['ivs-stale-message-id'],
  },
  { name: 'Elm Example Rescue', device: 'Elm Desk', role: 'PSAP', form: 'psap-full', faults: [] },
  { name: 'Fir Example Dispatch', device: 'Fir Server', role: 'PSAP', form: 'psap-minimal', faults: [] },
  { name: 'Oak Example Response', device: 'Oak Gateway', role: 'PSAP', form: 'psap-full', faults: [] },
  { name: 'Damson Example Modules', device: 'Damson Unit', role: 'IVS', form: 'ivs-full', faults: [] },
  { name: 'Hazel Example Control', device: 'Hazel Console', role: 'PSAP', form: 'psap-full', faults: [] },
] as const;

/** These do both kinds of eCall. */
const OVER_IMS: readonly string[] = ['Alder Box', 'Cedar Dongle', 'Elm Desk', 'Oak Gateway'];

async function signIn(service: RunningService, enter: (api: ApiClient) => Promise<Me>): Promise<Person> {
  const fetch = fetchWithCookie();
  const me = await enter(createClient({ baseUrl: service.url, fetch }));
  return { me, api: createClient({ baseUrl: service.url, fetch, csrfToken: () => me.csrfToken }) };
}

function useLink(
  service: RunningService,
  url: string,
  fields: { name: string; email?: string },
): Promise<Person> {
  // Nobody needs the password: a demo account opens with a click.
  const body = { ...fields, secret: new URL(url).hash.slice(1), password: randomBytes(16).toString('hex') };
  return signIn(service, (api) => api.useLink({ body }));
}

function organiserOf(service: RunningService): Promise<Person> {
  if (service.setupUrl)
    return useLink(service, service.setupUrl, { name: 'Demo organiser', email: 'organiser@event.example' });
  return signIn(service, async (api) =>
    api.enterDemo({ body: { userId: (await api.listDemoAccounts())[0].id } }),
  );
}

export async function invite(
  service: RunningService,
  { organiser, event }: Omit<Cast, 'vendors'>,
  name: string,
  grant: Omit<RequestOf<'invite'>['body'], 'email'>,
): Promise<Person> {
  // The event's id keeps the addresses apart when a data folder is used again.
  const email = `${name.toLowerCase().replaceAll(' ', '.')}@event-${event.id.slice(-6)}.example`;
  const { url } = await organiser.api.invite({ eventId: event.id, body: { ...grant, email } });
  return useLink(service, url, { name });
}

/** Creates a fictional event whose vendors have each registered a simulated device and imported its IFS form. */
export async function assemble(
  service: RunningService,
  dates: { startsOn: string; endsOn: string },
  companies: 6 | 8 = 6,
): Promise<Cast> {
  const organiser = await organiserOf(service);
  const event = await organiser.api.createEvent({
    body: {
      ...dates,
      name: 'Example eCall Test Week',
      venue: 'Hall 1, Exampleton',
      timeZone: 'Europe/Brussels',
      testBeds: ['A', 'B', 'C'],
      technologies: ['GSM', 'UMTS', 'LTE'],
    },
  });
  const vendors: Vendor[] = [];
  for (const { name, device, role, form, faults } of VENDORS.slice(0, companies)) {
    const { id: companyId } = await organiser.api.createCompany({ eventId: event.id, body: { name } });
    const admin = await invite(service, { organiser, event }, `${name.split(' ')[0]} admin`, {
      role: 'company_admin',
      companyId,
    });
    const overIms = OVER_IMS.includes(device);
    const body = {
      name: device,
      role,
      simulated: true,
      hardware: 'Rev A',
      software: '1.0.0',
      technologies: overIms ? ['GSM', 'LTE'] : ['GSM'],
    };
    const { id: deviceId } = await admin.api.createDevice({ companyId, body });
    const answers = {};
    for (const sample of overIms ? [form, `ng-${role.toLowerCase()}-full`] : [form]) {
      const file = await readFile(join(PACKAGE_ROOT, 'samples', `${sample}.csv`));
      Object.assign(answers, (await admin.api.previewIfsFile({ deviceId, file })).answers);
    }
    await admin.api.submitIfs({ deviceId, body: { answers } });
    vendors.push({ ...admin, name, companyId, deviceId, role, faults: [...faults], overIms });
  }
  return { organiser, event, vendors };
}
