import { Injectable } from '@nestjs/common';
import {
  type Catalog,
  catalogFor,
  currentCatalog,
  type IfsAnswers,
  ifsItemsFor,
  type Role,
  testsOpenTo,
  validateIfs,
} from '#catalog';
import type { IfsCheck } from '#contract';
import { InputError } from '#errors';
import { describeIfsProblem, readIfsForm, writeIfsForm } from '#forms';
import { lockEvent } from '../../platform/database/common.queries';
import { Database, type Tx } from '../../platform/database/database';
import { type Device, type DeviceRevision, Prisma } from '../../generated/client';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { DomainEvents } from '../../platform/domain-events';
import { DeviceChanged, IfsReplaced } from './device-events';
import { testDifference } from './test-difference';
import { type EventWithCatalogs, withCatalogs } from '../catalogs/stored-catalogs';
import { CURRENT_REVISION, deviceView, ifsOf } from './device-view';
import { checkDeadline, revise } from './revise';

/** The items of five catalogues. */
const MAX_DRAFT_ANSWERS = 1000;

/** A device with the catalogue that its form comes from. */
type Declaring = Device & { event: EventWithCatalogs; revisions: DeviceRevision[]; form: Catalog };

async function declaring(tx: Tx, id: string): Promise<Declaring> {
  const device = await tx.device.findUniqueOrThrow({
    where: { id },
    include: { event: true, revisions: CURRENT_REVISION },
  });
  const event = await withCatalogs(tx, device.event);
  return { ...device, event, form: event.catalogs.formFor(device.technologies) };
}

function check({ event, form, role, revisions }: Declaring, given: IfsAnswers): IfsCheck {
  // An answer to an item that has left the form since it was submitted is no mistake of the vendor's.
  const asked = new Set(ifsItemsFor(form, role).map(({ id }) => id));
  const submitted = ifsOf(revisions[0]) ?? {};
  const answers = Object.fromEntries(
    Object.entries(given).filter(([id]) => asked.has(id) || !Object.hasOwn(submitted, id)),
  );
  return {
    answers,
    ...validateIfs(form, role, answers),
    tests: testsOpenTo(form, role, answers).filter((id) => event.testsInScope.includes(id)),
  };
}

async function blankForm(catalog: Catalog, role: Role, format: 'csv' | 'xlsx'): Out<'downloadIfsTemplate'> {
  return { name: `ifs-${role.toLowerCase()}.${format}`, content: await writeIfsForm(catalog, role, format) };
}

@Injectable()
export class IfsService {
  constructor(
    private readonly db: Database,
    private readonly live: Live,
    private readonly events: DomainEvents,
  ) {}

  template({ query }: In<'downloadIfsTemplate'>): Out<'downloadIfsTemplate'> {
    return blankForm(query.catalog ? catalogFor(query.catalog) : currentCatalog, query.role, query.format);
  }

  async deviceTemplate({
    deviceId,
    query,
  }: In<'downloadDeviceIfsTemplate'>): Out<'downloadDeviceIfsTemplate'> {
    const { form, role } = await declaring(this.db, deviceId);
    return blankForm(form, role, query.format);
  }

  async saveDraft({ deviceId, body }: In<'saveIfsDraft'>): Out<'saveIfsDraft'> {
    if (Object.keys(body.answers).length > MAX_DRAFT_ANSWERS)
      throw new InputError(`A form has at most ${MAX_DRAFT_ANSWERS} answers.`);
    await this.db.device.update({ where: { id: deviceId }, data: { ifsDraft: body.answers } });
    return check(await declaring(this.db, deviceId), body.answers);
  }

  async preview({ deviceId, upload }: In<'previewIfsFile'>): Out<'previewIfsFile'> {
    const device = await declaring(this.db, deviceId);
    const form = await readIfsForm(await upload.bytes(), device.form, device.role);
    const problems = form.problems.map((problem) => ({
      id: problem.id,
      message: describeIfsProblem(problem),
    }));
    return { ...check(device, form.answers), problems, notices: form.notices };
  }

  async submit({ member, deviceId, body }: In<'submitIfs'>): Out<'submitIfs'> {
    const change = await this.db.$transaction(async (tx) => {
      await lockEvent(tx, member.eventId);
      const device = await declaring(tx, deviceId);
      const { event, revisions, ifsDraft } = device;
      checkDeadline(member, event, 'ifsDeadline');
      const given = body.answers ?? (ifsDraft as IfsAnswers | null);
      if (!given) throw new InputError('There is no draft to submit. Give the answers.');
      const { answers, problems, tests } = check(device, given);
      if (problems.length > 0)
        throw new InputError(
          'The IFS cannot be submitted.',
          problems.map((problem) => problem.message),
        );

      const previous = ifsOf(revisions[0]);
      const revised = await revise(tx, member, revisions[0], { ifs: answers });
      await tx.device.update({ where: { id: deviceId }, data: { ifsDraft: Prisma.DbNull } });
      if (revised) await this.events.raise(tx, new DeviceChanged(deviceId));
      const sessions = revised ? await this.events.raise(tx, new IfsReplaced(deviceId, member)) : [];
      return {
        changed: Object.entries(answers)
          .map(([id, to]) => ({ id, from: previous?.[id] ?? null, to }))
          .filter(({ from, to }) => from !== to),
        ...testDifference(previous ? check(device, previous).tests : [], tests),
        sessions: sessions.flat(),
      };
    });
    this.live.eventChanged(member.eventId, 'devices');
    return { ...change, device: await deviceView(this.db, deviceId) };
  }
}
