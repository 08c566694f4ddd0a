import { isDeepStrictEqual } from 'node:util';
import { InputError } from '#errors';
import { decodeMsd, MsdDecodeError, type MsdField, msdFields, parseHex } from '#msd';
import type { ReportedMsd } from '../model/session';
import type { MsdInput } from './input';

interface Side {
  fields: MsdField[];
  findings: string[];
  /** Without the zero fill. Null where the text is not hex. */
  bytes: string | null;
  whole?: true;
}

/** A broken MSD is a result like any other: it is reported as far as it decodes. */
function read(hex: string | null, side: string): Side {
  let bytes: string | null = null;
  if (hex === null) return { fields: [], findings: [], bytes };
  try {
    const parsed = parseHex(hex);
    bytes = Buffer.from(parsed)
      .toString('hex')
      .replace(/(00)+$/, '');
    const msd = decodeMsd(parsed);
    return {
      fields: msdFields(msd),
      findings: msd.findings.map(({ message }) => `${side}: ${message}`),
      bytes,
      whole: true,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fields = error instanceof MsdDecodeError ? msdFields(error.decoded) : [];
    return { fields, findings: [`${side}: ${error.message}`], bytes };
  }
}

export function describeMsd(msd: MsdInput): Pick<ReportedMsd, 'identical' | 'fields' | 'findings'> {
  const sent = read(msd.sentHex, 'Sent');
  const received = read(msd.receivedHex, 'Received');
  const sameBytes = sent.bytes === received.bytes;
  // What fills the block after a whole MSD is no part of it.
  const same = sent.whole && received.whole ? isDeepStrictEqual(sent.fields, received.fields) : sameBytes;
  const labels = new Map([...sent.fields, ...received.fields].map(({ path, label }) => [path, label]));
  const textOf = ({ fields }: Side, path: string): string | null =>
    fields.find((f) => f.path === path)?.text ?? null;
  return {
    identical: sent.bytes === null || received.bytes === null ? null : same,
    fields: [...labels].map(([path, name]) => ({
      name,
      sent: textOf(sent, path),
      received: textOf(received, path),
    })),
    findings: sameBytes ? received.findings : [...sent.findings, ...received.findings],
  };
}
