import { plainAddress } from './host';
import { parameters } from './fields';

export interface SipUri {
  host: string;
  port?: number;
  params: Map<string, string>;
}

/** Where a `sip:` URI from the wire leads (RFC 3261, 19.1.1). Undefined for any other scheme. */
export function parseSipUri(uri: string): SipUri | undefined {
  const [, host, digits, params] =
    /^sip:(?:[^@]*@)?(\[[^\]]+\]|[^:;?@]+)(?::(\d{1,5}))?((?:;[^?]*)?)(?:\?.*)?$/i.exec(uri) ?? [];
  const port = digits === undefined ? undefined : Number(digits);
  if (!host || port === 0 || (port ?? 0) > 65_535) return undefined;
  return { host: plainAddress(host), port, params: parameters(params.split(';').slice(1)) };
}

/** Without what a request line may not hold; undefined if it is no SIP URI. */
export function requestUri(uri: string): string | undefined {
  const [, user = '', place] = /^(?=[!-~]+$)(sips?:(?:[^@]*@)?)([^?]+)/i.exec(uri) ?? [];
  return place && user + place.replace(/;method=[^;]*/i, '');
}
