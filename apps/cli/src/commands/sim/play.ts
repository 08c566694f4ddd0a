import {
  type CatalogDocument,
  findTest,
  fullIfs,
  KIT_VOCABULARIES,
  ORIGIN_WORDING,
  originOf,
  type Role,
  whyByHand,
} from '#catalog';
import { InputError } from '#errors';
import { SERVICE_URNS } from '#ng-ecall';
import {
  AnsweringPoint,
  LineTest,
  normaliseAllowed,
  parseTarget,
  type Switchboard,
  Vehicle,
  whyNotOnLine,
} from '#sip';
import { describeRemarks, remarksOf, TestRun } from '#test-run';
import { answerNo, progress } from '../../output';
import { chosenTests } from '../../test-ids';
import { originField } from '../../test-origin';
import { Journal } from './journal';
import type { IvsOptions, PsapOptions, SimOptions } from './options';
import { onLine, type Settings, settingsFor } from './set-up';

interface Side extends Settings {
  role: Role;
  to?: string;
  emergencyUrn?: boolean;
  allowed?: string[];
}

/** Says at once what would be refused at the first call. */
const checkTarget = ({ agent }: Switchboard, to: string, emergencyUrn?: boolean): Promise<unknown> =>
  agent.check({ to, serviceUrn: emergencyUrn ? SERVICE_URNS.ecall : undefined });

function testsFor(catalog: CatalogDocument, role: Role, wanted?: string[]): string[] | undefined {
  const ids = wanted && chosenTests(catalog, wanted);
  for (const id of ids ?? []) {
    const test = findTest(catalog, id);
    const byHand = whyByHand(catalog, test);
    if (byHand) throw new InputError(`${id} is run by hand. ${byHand}`);
    const obstacle = whyNotOnLine(test, role);
    if (obstacle) throw new InputError(`${id} cannot run on a line: ${obstacle}.`);
  }
  if (!KIT_VOCABULARIES.has(catalog.kit ?? ''))
    throw new InputError(`The catalogue ${catalog.version} names no simulator kit that this release has.`);
  return ids;
}

/** Nobody can be asked here, so a step that the line cannot settle ends the test without a verdict. */
async function playTest(
  board: Switchboard,
  side: Side,
  options: SimOptions,
  testId: string,
  journal: Journal,
) {
  const { catalog } = side;
  const description = findTest(catalog, testId);
  const forms = {
    ivs: fullIfs(catalog, 'IVS'),
    psap: fullIfs(catalog, 'PSAP'),
    [side.role.toLowerCase()]: side.answers,
  };
  const { rounds: calls, window: windowSeconds, parallel } = options;
  const request = { ...side, ...forms, testId, calls, windowSeconds, parallel };
  const run = new TestRun(description);
  const test: LineTest = new LineTest(
    board,
    { ...side, request, unattended: true },
    {
      onEvent: journal.onEvent,
      onCall: journal.onCall,
      onEntry: (entry) => {
        run.apply(entry);
        const lineOnly = entry.type === 'step' && entry.evidence?.lineOnly ? [entry.step] : [];
        journal.print({ ...entry, type: 'STEP', lineOnly });
        patience.refresh();
      },
      onQuestion: (question) => {
        journal.print({ type: 'UNDECIDED', ...question });
        test.giveUp();
      },
    },
  );
  const patience = setTimeout(() => {
    progress(`${testId}: step ${test.position.currentStep} did not happen in ${options.patience} s.`);
    test.close();
  }, 1000 * options.patience);
  await test.closed.finally(() => clearTimeout(patience));
  await journal.written();
  const { verdict, lineOnly, findings, skippedChecks } = run.state();
  const { origin } = originField(originOf(description));
  journal.print({ type: 'VERDICT', verdict, lineOnly, findings, skippedChecks, origin });
  if (origin) progress(`${testId}: ${ORIGIN_WORDING[origin]}`);
  for (const line of describeRemarks(remarksOf({ lineOnly, findings, skippedChecks })))
    progress(`${testId}: ${line}`);
  if (verdict !== 'OK') answerNo();
}

async function playTests(side: Side, options: SimOptions, ids: string[]): Promise<void> {
  const journals = await Promise.all(ids.map((id) => Journal.open(options.out, id)));
  await onLine(options, async (board, announce) => {
    if (side.to !== undefined) await checkTarget(board, side.to, side.emergencyUrn);
    const play = (id: string, index: number) => playTest(board, side, options, id, journals[index]);
    announce();
    if (options.together) await Promise.all(ids.map(play));
    else for (const [index, id] of ids.entries()) if (!board.isClosed) await play(id, index);
  });
}

export async function playPsap(options: PsapOptions): Promise<void> {
  const settings = { ...(await settingsFor('PSAP', options)), allowed: options.allow?.map(normaliseAllowed) };
  const ids = testsFor(settings.catalog, 'PSAP', options.test);
  if (ids) return playTests({ ...settings, role: 'PSAP' }, options, ids);
  const journal = await Journal.open(options.out);
  const { mode, necTone, answer, hangUpAfter, callBackAfter } = options;
  await onLine(options, async (board, announce) => {
    let calls = 0;
    const psap: AnsweringPoint = new AnsweringPoint(board, {
      ...{ ...settings, mode, necTone, answer, hangUpAfter, callBackAfter },
      onEvent: journal.onEvent,
      onCall: (call) => {
        journal.onCall(call);
        if (++calls === options.calls) psap.close();
      },
    });
    announce();
    await psap.closed;
    await journal.written();
  });
}

export async function playIvs(options: IvsOptions): Promise<void> {
  const { call: to, talk, stay, redial, trigger, emergencyUrn } = options;
  parseTarget(to);
  const settings = await settingsFor('IVS', options);
  if (emergencyUrn && !settings.overIms)
    throw new InputError('--emergency-urn is for an NG-eCall: add --ng.');
  const ids = testsFor(settings.catalog, 'IVS', options.test);
  if (ids) return playTests({ ...settings, role: 'IVS', to, emergencyUrn }, options, ids);
  if (
    trigger &&
    trigger !== 'test' &&
    settings.ifs[trigger === 'manual' ? 'IVS_man_eCall' : 'IVS_auto_eCall'] !== 'Y'
  )
    throw new InputError(`The IFS form does not declare ${trigger} eCalls.`);
  const journal = await Journal.open(options.out);
  await onLine(options, async (board, announce) => {
    await checkTarget(board, to, emergencyUrn);
    const vehicle = new Vehicle(board, {
      ...{ ...settings, to, talk, stay, redial, onEvent: journal.onEvent, onCall: journal.onCall },
      emergencyUrn,
      ims: settings.overIms ? {} : undefined,
      msdVersion: options.msdVersion as 2 | 3 | undefined,
      trigger: trigger === 'test' ? { service: 'test' } : { activation: trigger },
    });
    announce();
    await vehicle.closed;
    await journal.written();
    if (vehicle.acknowledged) return;
    progress('The MSD was not acknowledged.');
    answerNo();
  });
}
