import { InputError } from '#errors';
import {
  type Content,
  header,
  headerList,
  isMultipart,
  type MultipartFlaw,
  parseNameAddress,
  partsOf,
  splitOutside,
  typed,
} from '#sip-message';
import type { Ack, Control } from './control';
import { Findings, type NgFinding, quote } from './findings';
import {
  CONTROL_PURPOSE,
  CONTROL_TYPE,
  type EcallService,
  MSD_PACKAGE,
  MSD_TYPE,
  SERVICE_URNS,
} from './names';
import { readControl } from './read-control';
import { type MsdBytes, readMsd } from './read-msd';

/** What one SIP message holds of NG-eCall, as plain JSON. */
export interface EcallData {
  /** Of an INVITE that names an eCall service URN. `mangled`: inside a sip: URI. */
  urn?: { service: EcallService; where: 'request-uri' | 'to' | 'mangled' };
  parts: { type: string; id?: string; bytes: number }[];
  /** `id` is what an ack must name. */
  msd?: MsdBytes & { id?: string };
  /** The Content-ID of an MSD that Call-Info names and the body lacks. */
  missingMsd?: string;
  /** Those that could be read. */
  controls: (Control & { id?: string })[];
  /** Recv-Info names the package. */
  receivesInfo: boolean;
  acceptsControl: boolean;
  /** Marked as a PSAP's call-back (RFC 7090, 4). */
  callBack: boolean;
  /** Of an INFO that names a package. */
  infoPackage?: 'ecall' | 'other';
  /** Why the body, or a control block in it, cannot be read. */
  error?: string;
  findings: NgFinding[];
}

/** A message, or as much of one as a simulator sees. */
type Read = Content & { method?: string; uri?: string };

const KINDS = {
  msd: {
    noun: 'the MSD',
    name: /^EmergencyCallData\.eCall\.MSD(\+per|\+xml)?$/i,
    type: MSD_TYPE,
    purpose: MSD_PACKAGE,
  },
  control: {
    noun: 'the control block',
    name: /^EmergencyCallData\.(eCall\.?)?Control(\+xml)?$/i,
    type: CONTROL_TYPE,
    purpose: CONTROL_PURPOSE,
  },
};
type Kind = (typeof KINDS)[keyof typeof KINDS];

const UNREADABLE: Partial<Record<MultipartFlaw, string>> = {
  'no-boundary': 'the multipart has no boundary that its Content-Type names',
  'unreadable-part': 'a part of the multipart has no readable headers',
  'too-many-parts': 'the multipart has too many parts, or nests them too deeply',
};

/** As our own ack would write it, and fit to be stored. */
const printable = (text: string): string => text.replace(/[^ -~]/g, '?');
const bare = (text: string): string =>
  printable(
    text
      .replace(/^<(.*)>$/, '$1')
      .slice(0, 256)
      .trim(),
  );
const idOf = (part: Content): string | undefined => bare(header(part, 'content-id') ?? '') || undefined;
const typeOf = (part: Content): string => splitOutside(header(part, 'content-type') ?? '', ';')[0];
const percentDecoded = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** The Content-IDs that Call-Info names for this kind of part. Any other URI is left alone, never fetched. */
function referencesTo({ noun, name, purpose }: Kind, message: Content, findings: Findings): string[] {
  return headerList(message, 'call-info').flatMap((entry) => {
    const { uri, params } = parseNameAddress(entry);
    const stated = params.get('purpose') ?? '';
    if (!name.test(stated)) return [];
    findings.spelling('the purpose in Call-Info', stated, purpose);
    if (!entry.startsWith('<')) findings.tolerated('no-brackets', 'Call-Info has no angle brackets');
    if (/^cid:/i.test(uri)) return [printable(percentDecoded(uri.slice(4, 260)))];
    findings.broken('not-in-message', `Call-Info puts ${noun} at ${quote(uri)}, which is not fetched`);
    return [];
  });
}

/** Finds the parts by Call-Info or, failing that, by their type. Each comes with the id that an ack must name. */
function partsOfKind(
  kind: Kind,
  message: Content,
  parts: Content[],
  findings: Findings,
): [Content, string?][] {
  const { noun, name } = kind;
  const references = referencesTo(kind, message, findings);
  const hasType = (part: Content): boolean => name.test(typeOf(part).replace(/^application\//i, ''));
  const found = parts.filter((part) => hasType(part) || references.includes(idOf(part) ?? ' '));
  for (const id of references.filter((one) => !found.some((part) => idOf(part) === one)))
    findings.broken(
      'dangling-cid',
      `Call-Info names ${noun} as ${quote(id)}, and no part has that Content-ID`,
    );
  return found.map((part) => {
    if (!hasType(part)) findings.broken('wrong-type', `${noun} has the type ${quote(typeOf(part))}`);
    else findings.spelling(`the type of ${noun}`, typeOf(part), kind.type);
    if (references.length === 0) findings.broken('no-call-info', `no Call-Info names ${noun}`);
    if (idOf(part) && !header(part, 'content-id')?.startsWith('<'))
      findings.tolerated('no-brackets', 'a Content-ID has no angle brackets');
    if (!isMultipart(message)) findings.tolerated('not-multipart', `${noun} is not inside a multipart`);
    else if (typed(part, 'content-disposition')[0] !== 'by-reference')
      findings.tolerated('disposition', `${noun} is not marked by-reference`);
    return [part, idOf(part) ?? references.at(0)];
  });
}

function namesPackage(message: Content, name: string, findings: Findings): boolean {
  const stated = headerList(message, name.toLowerCase())
    .map((entry) => splitOutside(entry, ';')[0])
    .find((one) => /^EmergencyCallData\.eCall(\.MSD)?$/i.test(one));
  if (stated) findings.spelling(`the package in ${name}`, stated, MSD_PACKAGE);
  return stated !== undefined;
}

function urnOf(message: Read): EcallData['urn'] {
  if (message.uri === undefined || (message.method ?? 'INVITE') !== 'INVITE') return undefined;
  const [uri, to] = [message.uri, parseNameAddress(header(message, 'to') ?? '').uri];
  const inSipUri = (text: string): string => percentDecoded(/^sips?:([^@;]*)/i.exec(text)?.[1] ?? '');
  const places = [
    ['request-uri', uri],
    ['mangled', inSipUri(uri)],
    ['to', to],
    ['mangled', inSipUri(to)],
  ] as const;
  for (const [where, text] of places)
    for (const [service, urn] of Object.entries(SERVICE_URNS))
      if (urn === text.toLowerCase()) return { service: service as EcallService, where };
  return undefined;
}

/** Reads any message, and never throws for what is in it. A request gives its Request-URI as `uri`. */
export function readEcallData(message: Read): EcallData {
  const findings = new Findings();
  const flaws = new Set<MultipartFlaw>();
  const parts = partsOf(message, flaws);
  let error = [...flaws].map((flaw) => UNREADABLE[flaw]).find(Boolean);
  if (flaws.has('bare-lf')) findings.tolerated('bare-lf', "the multipart's lines end in LF without CR");
  if (flaws.has('unclosed')) findings.tolerated('unclosed', 'the multipart has no closing boundary');

  const msds = partsOfKind(KINDS.msd, message, parts, findings);
  if (msds.length > 1)
    findings.tolerated('several-msds', `it has ${msds.length} MSDs, and the first is read`);
  const msd = msds
    .slice(0, 1)
    .map(([part, id]) => ({ ...readMsd(part, findings), id }))
    .at(0);
  const controls = partsOfKind(KINDS.control, message, parts, findings).flatMap(([part, id]) => {
    try {
      return [{ ...readControl(part.body, findings), id }];
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      error ??= `the control block cannot be read: ${thrown.message}`;
      return [];
    }
  });
  if (error) findings.broken('unreadable', error);

  const missingMsd = referencesTo(KINDS.msd, message, findings).at(0);
  const urn = urnOf(message);
  if (urn?.where === 'mangled')
    findings.broken('urn-in-sip-uri', 'the service URN has been put inside a sip: URI');
  const isEcallInfo = namesPackage(message, 'Info-Package', findings);
  if (isEcallInfo && isMultipart(message) && typed(message, 'content-disposition')[0] !== 'info-package')
    findings.tolerated('disposition', "the INFO's body is not marked Info-Package");
  return {
    ...(urn && { urn }),
    parts: parts.map((part) => ({
      type: printable(typeOf(part).slice(0, 100)),
      id: idOf(part),
      bytes: part.body.length,
    })),
    ...(msd ? { msd } : missingMsd !== undefined && { missingMsd }),
    controls,
    receivesInfo: namesPackage(message, 'Recv-Info', findings),
    acceptsControl: headerList(message, 'accept').some((entry) =>
      KINDS.control.name.test(splitOutside(entry, ';')[0].replace(/^application\//i, '')),
    ),
    callBack: header(message, 'priority')?.toLowerCase() === 'psap-callback',
    ...(header(message, 'info-package') !== undefined && { infoPackage: isEcallInfo ? 'ecall' : 'other' }),
    ...(error && { error }),
    findings: findings.list,
  };
}

export const acksIn = ({ controls }: EcallData): Ack[] => controls.flatMap(({ acks = [] }) => acks);

/** A `ref` is a URI, so it may be percent-encoded as the cid: URL was. */
const plain = (id: string): string => percentDecoded(bare(id).replace(/^cid:/i, ''));

/** The ack in a message for the part with this Content-ID. */
export const ackIn = (data: EcallData, id: string | undefined): Ack | undefined =>
  id === undefined ? undefined : acksIn(data).find(({ ref }) => plain(ref) === plain(id));

/** Whether an INVITE is an NG-eCall or its call-back. */
export const isNgEcall = ({ urn, msd, missingMsd, receivesInfo }: EcallData): boolean =>
  receivesInfo || (urn ?? msd ?? missingMsd) !== undefined;
