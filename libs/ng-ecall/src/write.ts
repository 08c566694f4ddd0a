// What RFC 8147 adds to a message: headers, and a multipart without the SDP.
import { type Content, type Header, multipart } from '#sip-message';
import { type Control, writeControl } from './control';
import { CONTROL_PURPOSE, CONTROL_TYPE, MSD_PACKAGE, MSD_TYPE } from './names';

export const RECV_INFO: Header = ['Recv-Info', MSD_PACKAGE];
export const ACCEPT: Header = ['Accept', `application/sdp, multipart/mixed, ${CONTROL_TYPE}`];
export const CALL_BACK_HEADERS: readonly Header[] = [['Priority', 'psap-callback'], ACCEPT, RECV_INFO];

/** An MSD or a control block, with its Content-ID. */
export type Block = { id: string } & ({ msd: Uint8Array } | { control: Control });

const percentEncoded = (id: string): string => encodeURIComponent(id).replace(/%40/g, '@');

function carrying(
  blocks: readonly Block[],
  headers: readonly Header[],
  disposition: string,
  lineEnd?: string,
): Content {
  if (blocks.length === 0) return { headers, body: '' };
  const parts = blocks.map((block): Content => ({
    headers: [
      ['Content-Type', 'msd' in block ? MSD_TYPE : CONTROL_TYPE],
      ['Content-ID', `<${block.id}>`],
      ['Content-Disposition', disposition],
    ],
    body: 'msd' in block ? Buffer.from(block.msd).toString('latin1') : writeControl(block.control),
  }));
  const references = blocks.map((block): Header => [
    'Call-Info',
    `<cid:${percentEncoded(block.id)}>;purpose=${'msd' in block ? MSD_PACKAGE : CONTROL_PURPOSE}`,
  ]);
  const { headers: type, body } = multipart(parts, lineEnd);
  return { headers: [...headers, ...references, ...type], body };
}

/** The parts are optional, so that a PSAP without NG-eCall still takes the call. */
export const inviteContent = (blocks: readonly Block[], lineEnd?: string): Content =>
  carrying(blocks, [ACCEPT, RECV_INFO], 'by-reference;handling=optional', lineEnd);

/** A 2xx has Recv-Info exactly when the request had it (RFC 6086, 5.2.3). */
export const responseContent = (blocks: readonly Block[], recvInfo: boolean): Content =>
  carrying(blocks, recvInfo ? [RECV_INFO] : [], 'by-reference');

export const infoContent = (block: Block): Content =>
  carrying(
    [block],
    [
      ['Info-Package', MSD_PACKAGE],
      ['Content-Disposition', 'Info-Package'],
    ],
    'by-reference',
  );
