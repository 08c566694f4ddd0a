import { createClient } from '#contract';
import { SMTPServer } from 'smtp-server';
import { EVENT, openEvent } from './support/event';
import { PASSWORD, refusal, secretOf, startTestService, until } from './support/service';

let service, organiser, world, alder, smtp;
const mails = [];

beforeAll(async () => {
  smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    onRcptTo: ({ address }, _, done) =>
      done(address.startsWith('bounce') ? new Error('No such mailbox') : null),
    async onData(stream, { envelope }, done) {
      const text = Buffer.concat(await stream.toArray()).toString();
      mails.push({ to: envelope.rcptTo.map(({ address }) => address), text: text.replaceAll('=\r\n', '') });
      done();
    },
  });
  await new Promise((resolve) => smtp.listen(0, '127.0.0.1', resolve));
  const mail = { url: `smtp://127.0.0.1:${smtp.server.address().port}`, from: 'event@event.example' };
  service = await startTestService({ mail, logLevel: 'silent' });
});

afterAll(async () => {
  await service.stop();
  await new Promise((resolve) => smtp.close(resolve));
});

const post = (person, path, headers, body = '{}') =>
  person.fetch(service.url + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body,
  });

test('the first start has no account, and its set-up link works once', async () => {
  expect(await service.db.user.count()).toBe(0);
  expect((await service.visitor().api.getStatus()).needsSetup).toBe(true);
  const tooShort = service
    .visitor()
    .useLink(service.setupUrl, { name: 'O', email: 'o@event.example', password: 'short' });
  expect((await refusal(tooShort)).problems).toEqual(['password: Use at least 10 characters']);
  expect((await refusal(service.visitor().useLink(service.setupUrl, { name: 'O' }))).message).toMatch(
    /email address/,
  );

  const tries = await Promise.allSettled(
    ['one', 'two', 'three'].map((name) =>
      service.visitor().useLink(service.setupUrl, { name, email: `${name}@Event.example` }),
    ),
  );
  expect(tries.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected', 'rejected']);
  organiser = tries.find(({ value }) => value).value;
  expect(organiser.me).toMatchObject({ admin: true, email: expect.stringMatching(/@event.example$/) });
  expect((await organiser.api.getStatus()).needsSetup).toBe(false);

  world = await openEvent(service, organiser);
  alder = await world.addCompany('Alder');
});

test('the database holds Argon2 hashes, and no cookie, token or link in the clear', async () => {
  const { secret } = await organiser.api.createToken({ body: { name: 'rig' } });
  const link = await organiser.api.invite({
    eventId: world.eventId,
    body: { email: 'later@event.example', role: 'observer' },
  });
  const { db } = service;
  const stored = JSON.stringify(
    await Promise.all([
      db.user.findMany(),
      db.credential.findMany(),
      db.link.findMany(),
      db.auditEntry.findMany(),
    ]),
  );
  expect(stored).toContain('$argon2id$');
  for (const clear of [PASSWORD, secret, secretOf(link), organiser.fetch.cookie.split('=')[1]])
    expect(stored).not.toContain(clear);
});

test('the cookie is HttpOnly, and a change needs the CSRF token too', async () => {
  const person = service.visitor();
  const credentials = JSON.stringify({ email: organiser.me.email.toUpperCase(), password: PASSWORD });
  expect(
    (await post(person, '/api/auth/sign-in', { 'content-type': 'text/plain' }, credentials)).status,
  ).toBe(400);
  const signedIn = await post(person, '/api/auth/sign-in', {}, credentials);
  expect(signedIn.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax/);

  const body = '{"name":"rig"}';
  expect((await post(person, '/api/me/tokens', {}, body)).status).toBe(403);
  expect(
    (await post(person, '/api/me/tokens', { 'x-csrf-token': organiser.me.csrfToken }, body)).status,
  ).toBe(403);
  expect(
    (await post(person, '/api/me/tokens', { 'x-csrf-token': (await signedIn.json()).csrfToken }, body))
      .status,
  ).toBe(200);
  await expect(person.connect({})).rejects.toThrow('forbidden');
});

test('an API token acts as its owner until revoked, and cannot make more tokens', async () => {
  const { id: tokenId, secret: token } = await alder.api.createToken({ body: { name: 'bench rig' } });
  const rig = createClient({ baseUrl: service.url, token });
  expect((await rig.getMe()).id).toBe(alder.admin.me.id);
  expect((await refusal(rig.createToken({ body: { name: 'another' } }))).status).toBe(403);
  const socket = await service.visitor().connect({ token });

  await alder.api.revokeToken({ tokenId });
  expect((await refusal(rig.getMe())).status).toBe(401);
  await until(() => socket.disconnected);
});

test('an expired cookie and a signed-out one are refused', async () => {
  const person = await world.addPerson('Brief', 'observer');
  const { cookie } = person.fetch;
  await person.api.signOut();
  expect((await fetch(`${service.url}/api/me`, { headers: { cookie } })).status).toBe(401);
  await person.signIn(person.me.email);
  await service.db.credential.updateMany({
    where: { userId: person.me.id },
    data: { expiresAt: new Date(0) },
  });
  expect((await refusal(person.api.getMe())).status).toBe(401);
});

test('guessing is cut off, in parallel too, without locking out the rest of the hall', async () => {
  const { me } = await world.addPerson('Target', 'observer');
  const guesses = await Promise.all(
    Array.from({ length: 14 }, (_, n) => refusal(service.visitor().signIn(me.email, `guess ${n}`))),
  );
  expect(guesses.filter(({ status }) => status === 401)).toHaveLength(10);
  expect((await refusal(service.visitor().signIn(me.email))).status).toBe(429);
  await service.visitor().signIn(organiser.me.email);

  await service.db.throttle.updateMany({ data: { resetAt: new Date(0) } });
  expect((await service.visitor().signIn(me.email)).me.id).toBe(me.id);
});

test('an invitation is mailed and shown, and works neither expired nor revoked', async () => {
  const { eventId } = world;
  const invite = (email) =>
    organiser.api.invite({ eventId, body: { email, role: 'tester', companyId: alder.id } });
  const link = await invite('guest@alder.example');
  expect(link.mail).toBe('sent');
  expect(mails.at(-1)).toEqual({ to: ['guest@alder.example'], text: expect.stringContaining(link.url) });
  expect(await service.visitor().api.readLink({ body: { secret: secretOf(link) } })).toMatchObject({
    kind: 'invitation',
    company: 'Alder',
    accountExists: false,
  });
  await service.db.link.update({ where: { id: link.id }, data: { expiresAt: new Date() } });
  expect((await refusal(service.visitor().useLink(link, { name: 'Guest' }))).status).toBe(410);

  const unmailed = await invite('bounce@alder.example');
  expect(unmailed.mail).toBe('failed');
  await organiser.api.revokeInvitation({ eventId, invitationId: unmailed.id });
  expect((await refusal(service.visitor().useLink(unmailed, { name: 'Guest' }))).status).toBe(410);
});

test('a company admin cannot raise anyone above themselves, nor keep a way back in', async () => {
  const { eventId } = world;
  const admin = await world.addPerson('Second admin', 'company_admin', alder.id);
  expect(
    (await refusal(admin.api.invite({ eventId, body: { email: 'x@alder.example', role: 'organiser' } })))
      .status,
  ).toBe(403);
  expect(
    (await refusal(admin.api.changeRole({ eventId, userId: admin.me.id, body: { role: 'organiser' } })))
      .status,
  ).toBe(403);
  const spare = await admin.api.invite({
    eventId,
    body: { email: 'spare@alder.example', role: 'company_admin' },
  });
  await organiser.api.removeMember({ eventId, userId: admin.me.id });
  expect((await refusal(service.visitor().useLink(spare, { name: 'Spare' }))).status).toBe(410);
  expect((await refusal(organiser.api.removeMember({ eventId, userId: organiser.me.id }))).message).toMatch(
    /at least one organiser/,
  );
});

test("another event's organiser cannot take over an account by inviting or resetting it", async () => {
  const other = await world.addPerson('Other organiser', 'organiser');
  const { id: eventId } = await other.api.createEvent({ body: EVENT });
  await organiser.api.removeMember({ eventId: world.eventId, userId: other.me.id });

  const link = await other.api.invite({ eventId, body: { email: alder.admin.me.email, role: 'observer' } });
  expect((await refusal(service.visitor().useLink(link, { password: 'a password of my own' }))).status).toBe(
    401,
  );
  expect((await service.visitor().useLink(link)).me.memberships).toHaveLength(2);
  expect((await refusal(other.api.issuePasswordReset({ eventId, userId: alder.admin.me.id }))).status).toBe(
    403,
  );
});

test('a reset link sets a new password once, and ends every cookie, token and socket', async () => {
  const person = await world.addPerson('Forgetful', 'tester', alder.id);
  const { secret: token } = await person.api.createToken({ body: { name: 'rig' } });
  const socket = await person.connect();
  const link = await organiser.api.issuePasswordReset({ eventId: world.eventId, userId: person.me.id });
  await service.visitor().useLink(link, { password: 'mot de passe e\u0301te\u0301' });

  await until(() => socket.disconnected);
  for (const old of [
    person.api.getMe,
    createClient({ baseUrl: service.url, token }).getMe,
    () => service.visitor().signIn(person.me.email),
  ]) {
    expect((await refusal(old())).status).toBe(401);
  }
  expect((await refusal(service.visitor().useLink(link))).status).toBe(410);
  expect((await service.visitor().signIn(person.me.email, 'mot de passe \u00e9t\u00e9')).me.id).toBe(
    person.me.id,
  );
});

test('changing my password needs the old one, and ends my other sign-ins', async () => {
  const here = await world.addPerson('Careful', 'observer');
  const elsewhere = await service.visitor().signIn(here.me.email);
  expect(
    (await refusal(here.api.changePassword({ body: { current: 'not this', password: 'a new password' } })))
      .status,
  ).toBe(422);
  await here.api.changePassword({ body: { current: PASSWORD, password: 'a new password' } });
  expect((await refusal(elsewhere.api.getMe())).status).toBe(401);
  expect((await here.api.getMe()).name).toBe('Careful');
});

test.each([
  ['broken JSON', '{"name":', 400, /not JSON/],
  ['a NUL', '{"name":"a\\u0000b"}', 400, /NUL/],
  ['half a character', '{"name":"\\ud83d"}', 400, /broken character/],
  ['deep nesting', `${'['.repeat(5000)}${']'.repeat(5000)}`, 400, /nested deeper/],
  ['two megabytes', JSON.stringify({ name: 'x'.repeat(2_000_000) }), 413, /limit of 1 MiB/],
])('a body with %s is refused by its cause', async (_, body, status, message) => {
  const response = await post(organiser, '/api/me/tokens', { 'x-csrf-token': organiser.me.csrfToken }, body);
  expect([response.status, (await response.json()).message]).toEqual([
    status,
    expect.stringMatching(message),
  ]);
});

test('OpenAPI describes the routes with their schemas', async () => {
  const { openapi, paths } = await service.visitor().api.getOpenApi();
  expect(openapi).toBe('3.1.0');
  const { post: record } = paths['/api/sessions/{sessionId}/sheets/{technology}/tests/{testId}/entries'];
  expect(record.parameters.map(({ name }) => name)).toEqual(['sessionId', 'technology', 'testId', 'mayWithdraw']);
  expect(record.requestBody.content['application/json'].schema.required).toEqual([
    'key',
    'position',
    'action',
  ]);
  expect(
    record.responses[200].content['application/json'].schema.properties.log.items.properties.at.format,
  ).toBe('date-time');
});
