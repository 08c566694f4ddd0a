// The session under test is between Alder's IVS and Birch's PSAP. The company and device under test are Alder's.

export const EVERYONE = [
  'nobody',
  'stranger',
  'observer',
  'rival',
  'partner',
  'tester',
  'companyAdmin',
  'organiser',
  'administrator',
];

const without = (...left) => EVERYONE.filter((who) => !left.includes(who));

export const SIGNED_IN = without('nobody');

/** The stranger organises another event. The administrator runs the installation and is in no event. */
export const MEMBERS = without('nobody', 'stranger', 'administrator');
export const PARTICIPANTS = MEMBERS.filter((who) => who !== 'observer');
export const VENDORS = ['rival', 'partner', 'tester', 'companyAdmin'];
export const MANAGERS = ['rival', 'partner', 'companyAdmin', 'organiser'];
export const ORGANISER = ['organiser'];
export const ADMINISTRATOR = ['administrator'];

export const COMPANY = ['tester', 'companyAdmin'];
export const COMPANY_AND_ORGANISER = [...COMPANY, 'organiser'];
export const COMPANY_MANAGERS = ['companyAdmin', 'organiser'];

export const SESSION_COMPANIES = [...COMPANY, 'partner'];
export const SESSION_PARTIES = [...SESSION_COMPANIES, 'organiser'];
