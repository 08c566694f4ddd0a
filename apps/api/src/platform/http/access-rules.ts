/** Who a route can be for. The access area enforces it. */
export const ACCESS_DESCRIPTIONS = {
  anyone: 'anyone',
  'signed-in': 'anyone signed in',
  'in-person': 'a person signed in with a password, not an API token',
  admin: "the installation's administrator",
  member: "the event's members, observers included",
  participant: "the event's organisers and vendors",
  vendor: "the event's vendors",
  manager: "the event's organisers and company admins",
  organiser: "the event's organisers",
};

export type Access = keyof typeof ACCESS_DESCRIPTIONS;
