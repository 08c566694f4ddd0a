import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'ecall-sipp-'));
afterAll(() => rmSync(folder, { recursive: true }));

export function scenario(name, ...steps) {
  const file = join(folder, `${name}.xml`);
  writeFileSync(file, `<?xml version="1.0"?>\n<scenario name="${name}">\n${steps.join('\n')}\n</scenario>\n`);
  return ['-sf', file];
}

/** `types` may go on with attributes, each on a line of its own. */
const sdp = (types) => [
  'v=0',
  'o=- 1 [cseq] IN IP4 [local_ip]',
  's=-',
  'c=IN IP4 [media_ip]',
  't=0 0',
  `m=audio [media_port] RTP/AVP ${types}`,
];

function send(lines, types) {
  const body = types
    ? ['Content-Type: application/sdp', 'Content-Length: [len]', '', ...sdp(types)]
    : ['Content-Length: 0', ''];
  const contact = 'Contact: <sip:sipp@[local_ip]:[local_port];transport=[transport]>';
  return `<send><![CDATA[\n${[...lines, contact, ...body].join('\n')}\n]]></send>`;
}

/** `branch` names the transaction, which a CANCEL and the ACK of a refusal share with their INVITE. */
export const request = (
  method,
  cseq,
  { branch = `${method}${cseq}`, inCall = method !== 'CANCEL', headers = [], types } = {},
) =>
  send(
    [
      `${method} sip:psap@[remote_ip]:[remote_port] SIP/2.0`,
      `Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-${branch}`,
      'From: <sip:+49301234567@[local_ip]>;tag=sipp',
      `To: <sip:psap@[remote_ip]>${inCall ? '[peer_tag_param]' : ''}`,
      'Call-ID: [call_id]',
      `CSeq: ${cseq} ${method}`,
      'Max-Forwards: 70',
      ...headers,
    ],
    types,
  );
export const reply = (status, { tag = ';tag=sipp', cseq = '[last_CSeq:]', headers = [], types } = {}) =>
  send(
    [
      `SIP/2.0 ${status}`,
      '[last_Via:]',
      '[last_From:]',
      `[last_To:]${tag}`,
      '[last_Call-ID:]',
      cseq,
      ...headers,
    ],
    types,
  );
export const gets = (what, actions = '') =>
  `<recv ${typeof what === 'number' ? 'response' : 'request'}="${what}">${actions && `<action>${actions}</action>`}</recv>`;
export const containing = (pattern) =>
  `<ereg regexp="${pattern}" search_in="msg" check_it="true" assign_to="seen"/><log message="[$seen]"/>`;
