// Offers and answers (RFC 3264), as far as they decide whether the audio can be understood.
import type { NgFinding } from '#ng-ecall';
import { audioOf, isAmr, type RtpFormat } from './audio-lines';
import type { Copy, Sent } from './dialog';
import type { Story } from './story';
import { printable } from './words';

/** An answer must repeat these, or drop the payload type (RFC 4867, 8.3.1). */
const REPEATED = { 'octet-align': '0', crc: '0', 'robust-sorting': '0', interleaving: '', 'mode-set': '' };
type Option = keyof typeof REPEATED;

const formatsIn = (copy: Copy | undefined): RtpFormat[] =>
  (copy &&
    audioOf(copy.message)
      .at(0)
      ?.formats.filter(({ name }) => name !== 'TELEPHONE-EVENT' && name !== 'CN')) ??
  [];

/** What the SDP in this copy of a message answers. Empty if that is itself an offer. */
function offerFor(sent: Sent, copy: Copy, { invite, answer }: Story): RtpFormat[] {
  if (sent.status) {
    const request = sent.transaction.find(({ status }) => !status);
    return sent.status < 300
      ? formatsIn(request?.copies.findLast(({ branch }) => branch === copy.branch))
      : [];
  }
  // An INVITE without an offer gets one in the 200, and the ACK answers it.
  const isLate =
    sent.method === 'ACK' && sent.cseq === invite?.cseq && formatsIn(invite.arrived).length === 0;
  return isLate ? formatsIn(answer?.copies.find(({ to }) => to === copy.from) ?? answer?.arrived) : [];
}

const valueOf = ({ params }: RtpFormat, option: Option): string =>
  (params.get(option) ?? REPEATED[option]).replace(/\s/g, '').split(',').sort().join();

const departures = (offered: RtpFormat, answered: RtpFormat): Option[] =>
  (Object.keys(REPEATED) as Option[]).filter(
    (option) =>
      valueOf(offered, option) !== valueOf(answered, option) &&
      (option !== 'mode-set' || offered.params.has(option)),
  );

function flawsOf(answered: RtpFormat, offer: readonly RtpFormat[]): NgFinding[] {
  const { name, payloadType } = answered;
  const alike = offer.filter((format) => format.name === name);
  const offered =
    alike.find((format) => format.payloadType === payloadType) ??
    alike.find((format) => departures(format, answered).length === 0) ??
    alike.at(0);
  if (!offered) return [];
  return departures(offered, answered).map((option) => {
    const stated = (format: RtpFormat): string => printable(`${option}=${valueOf(format, option)}`, 40);
    const what = answered.params.has(option)
      ? `the SDP answer has ${stated(answered)} for ${name} (payload type ${payloadType}), unlike the offer`
      : `the SDP answer does not repeat the offer's ${stated(offered)} for ${name} (payload type ${payloadType})`;
    return option === 'mode-set'
      ? { code: option, severity: 'tolerated', message: what }
      : {
          code: option,
          severity: 'broken',
          message: `${what}, so the two ends may pack their audio differently, which garbles it`,
        };
  });
}

export function answerFlaws(sent: Sent, story: Story): NgFinding[] {
  const flaws = sent.copies.flatMap((copy) => {
    const answered = formatsIn(copy).filter(isAmr).slice(0, 8);
    const offer = answered.length > 0 ? offerFor(sent, copy, story) : [];
    return answered.flatMap((format) => flawsOf(format, offer));
  });
  return [...new Map(flaws.map((flaw) => [flaw.message, flaw])).values()];
}

/** The one that the call's first answer prefers. */
export function codecOf(story: Story): string | null {
  const { answer, messages } = story;
  for (const sent of answer ? [answer, ...messages] : story.invite ? [] : messages) {
    const [copy] = sent.copies;
    const [format] = formatsIn(copy);
    if (!format || offerFor(sent, copy, story).length === 0) continue;
    const packing = format.octetAligned ? 'octet-aligned' : 'bandwidth-efficient';
    return isAmr(format) ? `${format.name}, ${packing}` : format.name || `payload type ${format.payloadType}`;
  }
  return null;
}
