import type { Bearer } from '../bearer';
import type { CallView } from '../call-view';
import { inBand } from '../in-band/bearer';
import { excused, fail, type Judgement, pass } from '../judgement';
import { updateAccepted, updateOf } from './info';
import { acknowledged, withOpening } from './invite';
import { isLegacy, isUpdate, messagesOf, openingOf, ownPsapExcuse, reactionDeadline } from './messages';

/** An operator is on the line this long after the answer, unless the PSAP queues the call. */
const OPEN_WITHIN = 5;

function msdReceived(view: CallView): Judgement {
  if (isUpdate(view)) return updateAccepted(view);
  // A real PSAP's reception shows only in its ack.
  if (!view.simulated('PSAP')) return acknowledged(view);
  const expected = 'an MSD at the PSAP';
  return withOpening(view, expected, ({ at, data }) => {
    const excuse = data.msd?.error ? undefined : ownPsapExcuse(view.call, view.hasRealSide);
    return excuse
      ? excused(fail(expected, 'a good one in the INVITE, not shown', at), excuse)
      : pass(expected, 'in the INVITE', at);
  });
}

/** After a request, speech counts from the new MSD on: it is the update that may mute a device. */
const speechFrom = (view: CallView): number =>
  (view.since > view.answeredAt ? updateOf(view)?.at : undefined) ?? view.since;

const inSip: Bearer = {
  msdReceived,
  acknowledged: (view) => (isUpdate(view) ? updateAccepted(view) : acknowledged(view)),
  deliveredAt: (view) => (isUpdate(view) ? updateOf(view) : openingOf(view.call).invite)?.at,
  carried: ({ call }) =>
    messagesOf(call).flatMap(({ at, side, status, data: { msd } }) =>
      msd && side === 'IVS' && !status ? { at, hex: msd.hex } : [],
    ),
  transferFrom: (view) => (isUpdate(view) ? view.since : 0),
  transferDeadline: (view) => reactionDeadline(view, 'IVS', view.since),
  transferExcuse: () => undefined,
  decodingExcuse: () => undefined,
  speechFrom,
  unmuteDeadline: (view) => Math.max(speechFrom(view), view.first('OPERATOR')?.at ?? 0) + OPEN_WITHIN,
  freedAt: (view) => view.since,
  acknowledging: () => ({ seconds: 0, spare: 0 }),
};

const of = (view: CallView): Bearer => (isLegacy(view) ? inBand : inSip);

/** The MSD in SIP or, in a call where that has failed, as modem signals. */
export const ims: Bearer = {
  unsureOfIdentifiers: true,
  leavesVoiceFree: true,
  msdReceived: (view) => of(view).msdReceived(view),
  acknowledged: (view) => of(view).acknowledged(view),
  deliveredAt: (view) => of(view).deliveredAt(view),
  carried: (view) => of(view).carried(view),
  transferFrom: (view) => of(view).transferFrom?.(view) ?? view.since,
  transferDeadline: (view) => of(view).transferDeadline(view),
  transferExcuse: (view) => of(view).transferExcuse(view) ?? detourExcuse(view),
  decodingExcuse: (view, hex) => of(view).decodingExcuse(view, hex),
  speechFrom: (view) => of(view).speechFrom(view),
  unmuteDeadline: (view) => of(view).unmuteDeadline(view),
  freedAt: (view) => of(view).freedAt(view),
  acknowledging: (view) => of(view).acknowledging(view),
};

/** A real device need have no modem, and it may be a gateway that kept the MSD out of SIP. */
function detourExcuse(view: CallView): string | undefined {
  return view.hasRealSide && isLegacy(view) && inBand.msdReceived(view).outcome === 'fail'
    ? 'SIP did not deliver the MSD either, which a proxy or gateway may have caused'
    : undefined;
}

/** An MSD in an INFO is lawful, and reaches our PSAP's screen too, but says nothing of the modem. */
function byModem(view: CallView, expected: string): Judgement {
  if (!updateOf(view) || view.first('MSD'))
    return excused(inBand.msdReceived(view), inBand.transferExcuse(view));
  return excused(
    view.missing(inBand.transferDeadline(view), expected, 'it came in an INFO'),
    view.hasRealSide ? 'the modem was then not needed' : undefined,
  );
}

export function msdInBand(view: CallView): Judgement {
  const expected = 'an MSD by the modem';
  return withOpening(view, expected, (_, { at }) => {
    if (isLegacy(view)) return byModem(view, expected);
    const inSipInstead = fail(expected, 'the INVITE had an MSD, and it was acknowledged', at);
    return excused(
      inSipInstead,
      view.hasRealSide ? 'a fault only if the device was set up for this test' : undefined,
    );
  });
}
