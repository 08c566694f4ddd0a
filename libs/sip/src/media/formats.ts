import type { SdpFormat } from './sdp-streams';

/** `AMR` is AMR-NB. */
export type Codec = 'PCMA' | 'PCMU' | 'AMR';
export const CODECS: readonly Codec[] = ['PCMA', 'PCMU', 'AMR'];

/** What our INVITE offers: G.711; AMR-NB in both packings and then G.711; or octet-aligned AMR-NB alone. */
export type Offer = 'g711' | 'ims' | 'octet-aligned';

export interface G711Format {
  codec: 'PCMA' | 'PCMU';
  payloadType: number;
}

export interface AmrFormat {
  codec: 'AMR';
  payloadType: number;
  octetAligned: boolean;
  /** Those that may be sent, from the lowest rate up. */
  modes: readonly number[];
  /** What our own description says of it. */
  fmtp: string;
}

export type Format = G711Format | AmrFormat;

const ALL_MODES = [0, 1, 2, 3, 4, 5, 6, 7];
/** An answer must leave these as they were offered (RFC 4867, 8.3.1). */
const REPEATED = ['octet-align', 'mode-set', 'crc', 'robust-sorting'];
/** We change mode at every other frame at most, and send no frame twice. */
const OUR_WAYS = ['mode-change-capability=2', 'max-red=0'];

/** RFC 3551, table 4. */
export const formatOf = (codec: G711Format['codec']): G711Format => ({
  codec,
  payloadType: codec === 'PCMA' ? 8 : 0,
});

function amrFormat(payloadType: number, params: ReadonlyMap<string, string>): AmrFormat | undefined {
  const stated = (name: string): string | undefined => params.get(name)?.replace(/\s/g, '');
  const [align = '0', modeSet] = [stated('octet-align'), stated('mode-set')];
  const isPlain = ['crc', 'robust-sorting'].every((name) => (stated(name) ?? '0') === '0');
  if (!isPlain || params.has('interleaving') || !/^[01]$/.test(align)) return undefined;
  if (modeSet !== undefined && !/^[0-7](,[0-7]){0,7}$/.test(modeSet)) return undefined;
  const repeated = REPEATED.filter((name) => params.has(name)).map((name) => `${name}=${stated(name)}`);
  return {
    codec: 'AMR',
    payloadType,
    octetAligned: align === '1',
    modes: ALL_MODES.filter((mode) => modeSet?.includes(String(mode)) ?? true),
    fmtp: [...repeated, ...OUR_WAYS].join(';'),
  };
}

/** Undefined for one that we cannot speak as it is described. */
export function speakable({ payloadType, name, clockRate, channels, params }: SdpFormat): Format | undefined {
  if (clockRate !== 8000 || channels !== 1) return undefined;
  if (name === 'AMR') return amrFormat(payloadType, params);
  return name === 'PCMA' || name === 'PCMU' ? { codec: name, payloadType } : undefined;
}

export const g711Among = (codecs: readonly Codec[]): G711Format[] =>
  codecs.filter((codec) => codec !== 'AMR').map(formatOf);

const OUR_AMR = [amrFormat(96, new Map()), amrFormat(97, new Map([['octet-align', '1']]))] as AmrFormat[];

/** @param codecs The operator's choice. */
export function formatsFor(offer: Offer, codecs: readonly Codec[]): Format[] {
  const g711 = g711Among(codecs);
  if (offer === 'octet-aligned') return OUR_AMR.filter(({ octetAligned }) => octetAligned);
  return codecs.includes('AMR') && (offer === 'ims' || g711.length === 0) ? [...OUR_AMR, ...g711] : g711;
}
