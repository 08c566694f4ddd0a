// How a call's messages depart from the rules. `readEcallData` sees one message; these checks see the dialog.
import { toMilliseconds } from '#endpoints';
import { decodeMsd, parseHex } from '#msd';
import { MSD_PACKAGE, type NgFinding } from '#ng-ecall';
import { describeEnd } from '../capture/addresses';
import { times } from '../diagnosis/signals';
import type { SipFinding } from '../types';
import type { Copy, Sent } from './dialog';
import { answerFlaws } from './offers';
import type { Story } from './story';
import { sentence } from './words';

type Check = (sent: Sent, story: Story) => NgFinding[];

const tolerated = (code: string, message: string): NgFinding[] => [{ code, severity: 'tolerated', message }];
const broken = (code: string, message: string): NgFinding[] => [{ code, severity: 'broken', message }];

function flawsOf({ data, misstated }: Copy): NgFinding[] {
  const findings = data.findings.map((finding) =>
    finding.code === 'dangling-cid'
      ? { ...finding, message: `a cid leads nowhere: ${finding.message}` }
      : finding,
  );
  if (!misstated) return findings;
  const { stated, actual } = misstated;
  const result = stated > actual ? 'drops the message' : 'drops the rest';
  return [
    ...broken(
      'content-length',
      `Content-Length says ${stated} and the body has ${actual} bytes, so a receiver ${result}`,
    ),
    ...findings,
  ];
}

/** Each flaw once, with the hop that brought it in if that was not the sender. */
const ofMessage: Check = ({ copies }) => {
  const found = new Map<string, NgFinding>();
  for (const copy of copies) {
    const origin = copy.from === copies[0].from ? '' : ` (only as ${describeEnd(copy.from)} passed it on)`;
    for (const flaw of flawsOf(copy))
      if (!found.has(flaw.message)) found.set(flaw.message, { ...flaw, message: flaw.message + origin });
  }
  return [...found.values()];
};

const announcements: Check = (sent, { invite, answer, ivs, ngEcall }) => {
  if (!invite || !ngEcall) return [];
  const { msd, receivesInfo, acceptsControl, callBack } = sent.data;
  const noRecvInfo = `Recv-Info does not name ${MSD_PACKAGE}, so the other side may send it no INFO`;
  // A PSAP that sends no control block takes the call as an ordinary one, which is its right.
  if (sent === answer && invite.data.receivesInfo && !receivesInfo)
    return sent.by === ivs || sent.data.controls.length > 0 ? tolerated('no-recv-info', noRecvInfo) : [];
  if (sent !== invite || (ivs === 'caller' && !msd)) return [];
  return [
    ...(receivesInfo ? [] : tolerated('no-recv-info', noRecvInfo)),
    ...(acceptsControl ? [] : tolerated('no-accept', 'Accept does not name the control block')),
    ...(ivs === 'caller' || callBack
      ? []
      : tolerated('no-priority', 'the call-back lacks Priority: psap-callback')),
  ];
};

const activation: Check = ({ data: { urn, msd }, initial }) => {
  if (!initial || !urn || !msd || msd.error) return [];
  const { automaticActivation, testCall } = decodeMsd(parseHex(msd.hex)).control;
  const claims = {
    automatic: automaticActivation,
    manual: !automaticActivation,
    test: testCall,
    ecall: true,
  };
  const says = urn.service === 'test' ? 'no test call' : automaticActivation ? 'automatic' : 'manual';
  return claims[urn.service]
    ? []
    : tolerated('urn-disagrees', `the service URN says ${urn.service}, and the MSD says ${says}`);
};

const unconfirmed: Check = (sent, story) => {
  if (sent !== story.answer || sent.repeats < 2) return [];
  const acked = story.messages.some(({ method, cseq }) => method === 'ACK' && cseq === sent.cseq);
  return acked ? [] : broken('no-sip-ack', `it was sent ${times(sent.repeats + 1)} and got no ACK`);
};

const CHECKS: Check[] = [ofMessage, announcements, activation, unconfirmed, answerFlaws];

export const findingsOf = (story: Story): SipFinding[] =>
  story.messages.flatMap((sent) =>
    CHECKS.flatMap((check) => check(sent, story)).map((finding) => ({
      at: toMilliseconds(sent.at),
      ...finding,
      message: sentence(`in ${story.nameOf(sent)}, ${finding.message}`),
    })),
  );
