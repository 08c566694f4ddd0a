import { categoryOf } from '#endpoints';
import { compareMsds, type DecodedMsd, decodeMsd, type Msd, MsdDecodeError, parseHex } from '#msd';
import type { Bearer } from './bearer';
import type { CallView } from './call-view';
import { excused, fail, type Judgement, pass, unobservable, withFinding } from './judgement';

/** Allowed by the syntax, but not the "logic and accuracy" that a check of the format asks for. */
const IMPLAUSIBLE = ['clock-unset', 'unknown-position-trusted'];

interface Content {
  at: number;
  /** As our PSAP shows it or, at a real one, as the line carried it. */
  msd: Msd;
  onLine?: DecodedMsd;
}

const transferFrom = (bearer: Bearer, view: CallView): number => bearer.transferFrom?.(view) ?? view.since;

function withContent(
  bearer: Bearer,
  view: CallView,
  expected: string,
  judge: (content: Content) => Judgement,
): Judgement {
  const received = bearer.msdReceived(view);
  if (received.outcome !== 'pass') return received;
  const from = transferFrom(bearer, view);
  const [line, shown] = [bearer.carried(view).find(({ at }) => at >= from), view.first('MSD_SHOWN', from)];
  const at = bearer.deliveredAt(view) ?? view.now;
  let onLine: DecodedMsd | undefined;
  try {
    onLine = line && decodeMsd(parseHex(line.hex));
  } catch (error) {
    if (!(error instanceof MsdDecodeError)) throw error;
    return excused(
      fail(expected, `the MSD on the line does not decode: ${error.message}`, at),
      bearer.decodingExcuse(view, line?.hex ?? ''),
    );
  }
  if (shown?.error) return fail(expected, `the PSAP shows an error: ${shown.error}`, at);
  const msd = shown?.msd ?? onLine;
  return msd
    ? judge({ at, msd, onLine })
    : unobservable(expected, 'the MSD was acknowledged, but the monitor did not decode it', at);
}

/** A real IVS may push an MSD, and a real PSAP pull one, that no step asked for. */
const transfersBefore = (bearer: Bearer, view: CallView): number =>
  bearer.carried(view).filter(({ at }) => at < transferFrom(bearer, view)).length;

export function msdDecoded(bearer: Bearer, view: CallView, identifier?: number): Judgement {
  const expected = `an MSD that decodes${identifier === undefined ? '' : `, with message identifier ${identifier}`}`;
  return withContent(bearer, view, expected, ({ at, msd }) => {
    const seen = `version ${msd.msdVersion}, message identifier ${msd.messageIdentifier}`;
    if (identifier === undefined || msd.messageIdentifier === identifier)
      return view.passIfWatched(['PSAP'], expected, seen, at);
    if (bearer.unsureOfIdentifiers && identifier > 1 && view.hasRealSide)
      return withFinding(
        view.passIfWatched(['PSAP'], expected, seen, at),
        `the message identifier is ${msd.messageIdentifier}, not ${identifier}`,
      );
    const earlier = view.hasRealSide ? transfersBefore(bearer, view) : 0;
    if (earlier < identifier || msd.messageIdentifier !== earlier + 1) return fail(expected, seen, at);
    return withFinding(
      view.passIfWatched(['PSAP'], expected, seen, at),
      `the call had ${earlier} transfers before this one, so the identifier is ${earlier + 1}`,
    );
  });
}

/** Whether the call's own set-up shows that it was triggered as the step says. On a SIP line, only a service URN does. */
function isSetUpAs({ call }: CallView, field: 'automaticActivation' | 'testCall', value: boolean): boolean {
  return field === 'automaticActivation' && call.category === categoryOf(value ? 'automatic' : 'manual');
}

export function msdFlag(
  bearer: Bearer,
  view: CallView,
  field: 'automaticActivation' | 'testCall',
  value: boolean,
): Judgement {
  const expected = `${field} = ${value}`;
  return withContent(bearer, view, expected, ({ at, msd }) => {
    const seen = `${field} = ${msd.control[field]}`;
    if (msd.control[field] === value) return view.passIfWatched(['PSAP'], expected, seen, at);
    const how = field === 'testCall' ? 'a test call' : value ? 'an automatic eCall' : 'a manual eCall';
    const wrong = fail(expected, seen, at);
    return isSetUpAs(view, field, value)
      ? wrong
      : view.unlessSetUp('IVS', wrong, `${how} was triggered`, 'trigger');
  });
}

export function msdFormat(bearer: Bearer, view: CallView, version: number): Judgement {
  const expected = `a valid and plausible MSD of version ${version}, with message identifier 1`;
  return withContent(bearer, view, expected, ({ at, msd, onLine }) => {
    const header = `version ${msd.msdVersion}, message identifier ${msd.messageIdentifier}`;
    if (msd.msdVersion !== version)
      return view.unlessSetUp('IVS', fail(expected, header, at), `the IVS was set to version ${version}`);
    if (msd.messageIdentifier !== 1) return fail(expected, header, at);
    if (!onLine)
      return unobservable(expected, `${header}; the monitor did not decode it to check its fields`, at);
    const findings = onLine.findings.filter(
      ({ severity, code }) => severity === 'invalid' || IMPLAUSIBLE.includes(code),
    );
    if (findings.length > 0) return fail(expected, findings.map(({ message }) => message).join(' '), at);
    return view.passIfWatched(['PSAP'], expected, `${header}, no invalid field`, at);
  });
}

const brief = (text: string | null): string =>
  text === null ? 'absent' : text.length > 40 ? `${text.slice(0, 40)}…` : text;

function identical(bearer: Bearer, view: CallView, expected: string, prefix: string): Judgement {
  return withContent(bearer, view, expected, ({ at, msd }) => {
    const source = view.first('MSD_SOURCE', transferFrom(bearer, view))?.msd;
    if (!source && prefix && !msd.optionalAdditionalData)
      return view.unlessSetUp('IVS', fail(expected, 'the MSD has none', at), 'the IVS was set to send some');
    if (!source) return unobservable(expected, 'only the IVS knows what it meant to send', at);
    const fields = compareMsds(source, msd).filter(({ path }) => path.startsWith(prefix));
    if (fields.length === 0) return fail(expected, 'the MSD has none', at);
    const wrong = fields.filter(({ same }) => !same);
    if (wrong.length > 0) {
      const differences = wrong
        .slice(0, 3)
        .map(({ label, sent, received }) => `${label} is ${brief(received)}, not ${brief(sent)}`);
      return fail(expected, differences.join('; '), at);
    }
    if (!view.simulated('PSAP'))
      return unobservable(expected, "the line carried it intact; the PSAP's screen is not observed", at);
    return pass(expected, `all ${fields.length} fields are the same`, at);
  });
}

export const msdIdentical = (bearer: Bearer, view: CallView): Judgement =>
  identical(bearer, view, "the IVS's data on the PSAP's screen", '');

export const additionalDataIdentical = (bearer: Bearer, view: CallView): Judgement =>
  identical(bearer, view, "the IVS's additional data on the PSAP's screen", 'optionalAdditionalData');
