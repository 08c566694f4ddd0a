import { toHex } from '#msd';
import { type Block, CONTROL_PURPOSE, inviteContent, MSD_PACKAGE, SERVICE_URNS } from '#ng-ecall';
import type { Header } from '#sip-message';
import type { Faults } from '../faults/types';
import type { Trigger } from '../ivs/machine';
import type { Invite } from '../network/line';

/** How a test sets the IVS up. */
export interface ImsIvsOptions {
  /** In the INVITE. `none` is for a cell that does not announce eCall. */
  msd?: 'none' | 'damaged';
  octetAligned?: boolean;
  /** Write the body in ways that are allowed, but rarely seen. */
  unusual?: boolean;
  roaming?: boolean;
}

/** The bytes of an MSD as a faulty IVS puts them into a body. */
export function packed(msd: Uint8Array, faults: Faults): Uint8Array {
  if (faults.has('ivs-msd-as-hex')) return Buffer.from(toHex(msd));
  return faults.has('ivs-cuts-msd-at-zero') && msd.includes(0) ? msd.subarray(0, msd.indexOf(0)) : msd;
}

function uriFor({ activation, service }: Trigger, faults: Faults): string {
  const other = activation === 'manual' ? 'automatic' : 'manual';
  const urn = SERVICE_URNS[faults.has('ivs-wrong-urn') ? other : service === 'test' ? 'test' : activation];
  return faults.has('ivs-urn-in-sip-uri') ? `sip:${urn}@psap.invalid` : urn;
}

type Edit = [find: RegExp, put: string];

/** Each applies to the headers as lines, and to the body. */
const UNUSUAL: Edit[] = [
  [/^(Content-Type: application\/Emergency.*\r\n)(Content-ID.*\r\n)(Content-Disposition.*\r\n)/gm, '$3$2$1'],
  [/by-reference/g, 'By-Reference'],
  [/^(Call-Info: <cid:[^@]*)@/gm, '$1%40'],
  [/;boundary=(.*)/, '; boundary="$1"'],
];

function edits({ unusual }: ImsIvsOptions, faults: Faults): Edit[] {
  const drafted = (name: string): Edit => [new RegExp(name, 'g'), `e${name.slice(1)}`];
  return [
    ...(unusual ? UNUSUAL : []),
    ...(faults.has('ivs-no-content-id') ? [[/^Content-ID: .*\r\n/gm, ''] as Edit] : []),
    ...(faults.has('ivs-draft-names') ? [drafted(MSD_PACKAGE), drafted(CONTROL_PURPOSE)] : []),
  ];
}

export function inviteFor(
  trigger: Trigger,
  blocks: readonly Block[],
  options: ImsIvsOptions,
  faults: Faults,
): Invite {
  const content = inviteContent(blocks, faults.has('ivs-bare-lf') ? '\n' : undefined);
  const edited = (text: string): string =>
    edits(options, faults).reduce((so, [find, put]) => so.replace(find, put), text);
  const headers = content.headers
    .filter(([name]) => name !== 'Recv-Info' || !faults.has('ivs-no-recv-info'))
    .map(([name, value]): Header => [name, edited(`${name}: ${value}`).slice(name.length + 2)]);
  if (options.roaming) headers.push(['P-Visited-Network-ID', 'visited.invalid']);
  return {
    uri: uriFor(trigger, faults),
    octetAligned: options.octetAligned,
    headers,
    body: edited(content.body),
  };
}
