import { Injectable } from '@nestjs/common';
import {
  applicability,
  type Catalog,
  catalogFor,
  currentCatalog,
  fullIfs,
  type IfsAnswers,
  type Role,
  validateIfs,
} from '#catalog';
import type { IfsCheck } from '#contract';
import { InputError } from '#errors';
import { describeIfsProblem, readIfsForm, writeIfsForm } from '#forms';
import { Database, lockEvent } from '../../platform/database/database';
import { type Event, Prisma } from '../../generated/client';
import type { In, Out } from '../../platform/http/route';
import { Live } from '../../platform/live/live';
import { DomainEvents } from '../../platform/domain-events';
import { DeviceChanged, IfsReplaced } from './device-events';
import { testDifference } from './test-difference';
import { CURRENT_REVISION, deviceView, ifsOf } from './device-view';
import { checkDeadline, revise } from './revise';

const MAX_DRAFT_ANSWERS = 200;

function testsOpenedBy(catalog: Catalog, event: Event, role: Role, answers: IfsAnswers): string[] {
  const forms = { IVS: fullIfs(catalog, 'IVS'), PSAP: fullIfs(catalog, 'PSAP'), [role]: answers };
  return applicability(catalog, forms.IVS, forms.PSAP)
    .filter((test) => test.applicable && event.testsInScope.includes(test.id))
    .map((test) => test.id);
}

function check(event: Event, role: Role, answers: IfsAnswers): IfsCheck {
  const catalog = catalogFor(event.catalogVersion);
  return {
    answers,
    ...validateIfs(catalog, role, answers),
    tests: testsOpenedBy(catalog, event, role, answers),
  };
}

@Injectable()
export class IfsService {
  constructor(
    private readonly db: Database,
    private readonly live: Live,
    private readonly events: DomainEvents,
  ) {}

  async template({ query }: In<'downloadIfsTemplate'>): Out<'downloadIfsTemplate'> {
    return {
      name: `ifs-${query.role.toLowerCase()}.${query.format}`,
      content: await writeIfsForm(currentCatalog, query.role, query.format),
    };
  }

  async saveDraft({ deviceId, body }: In<'saveIfsDraft'>): Out<'saveIfsDraft'> {
    if (Object.keys(body.answers).length > MAX_DRAFT_ANSWERS)
      throw new InputError(`A form has at most ${MAX_DRAFT_ANSWERS} answers.`);
    const device = await this.db.device.update({
      where: { id: deviceId },
      data: { ifsDraft: body.answers },
      include: { event: true },
    });
    return check(device.event, device.role, body.answers);
  }

  async preview({ deviceId, upload }: In<'previewIfsFile'>): Out<'previewIfsFile'> {
    const { event, role } = await this.db.device.findUniqueOrThrow({
      where: { id: deviceId },
      include: { event: true },
    });
    const form = await readIfsForm(await upload.bytes(), catalogFor(event.catalogVersion), role);
    const problems = form.problems.map((problem) => ({
      id: problem.id,
      message: describeIfsProblem(problem),
    }));
    return { ...check(event, role, form.answers), problems, notices: form.notices };
  }

  async submit({ member, deviceId, body }: In<'submitIfs'>): Out<'submitIfs'> {
    const change = await this.db.$transaction(async (tx) => {
      await lockEvent(tx, member.eventId);
      const { event, role, revisions, ifsDraft } = await tx.device.findUniqueOrThrow({
        where: { id: deviceId },
        include: { event: true, revisions: CURRENT_REVISION },
      });
      checkDeadline(member, event, 'ifsDeadline');
      const answers = body.answers ?? (ifsDraft as IfsAnswers | null);
      if (!answers) throw new InputError('There is no draft to submit. Give the answers.');
      const { problems, tests } = check(event, role, answers);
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
        ...testDifference(previous ? check(event, role, previous).tests : [], tests),
        sessions: sessions.flat(),
      };
    });
    this.live.eventChanged(member.eventId, 'devices');
    return { ...change, device: await deviceView(this.db, deviceId) };
  }
}
