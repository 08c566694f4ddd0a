// How a far device writes and reads NG-eCall, scripted apart from libs/ng-ecall.
import type { Content, Header } from '#sip-message';
import type { Dice } from './dice';

const NAMESPACE = 'urn:ietf:params:xml:ns:EmergencyCallData:control';

export type Part = { id: string } & ({ msd: Uint8Array } | { xml: string });

/** The habits that the drafts and real software have shown. None loses data. */
export class Dialect {
  private readonly habits;
  private parts = 0;

  constructor(dice: Dice) {
    this.habits = {
      name: dice.pick(['EmergencyCallData', 'EmergencyCallData', 'emergencyCallData']),
      end: dice.chance(0.15) ? '\n' : '\r\n',
      fill: dice.chance(0.3),
      per: dice.chance(0.1) ? '+per' : '',
      location: dice.chance(0.4),
      typeLast: dice.chance(0.3),
      disposition: dice.pick([
        'by-reference',
        'By-Reference;handling=optional',
        'by-reference; handling=optional',
      ]),
      quote: dice.pick(['', '"']),
      digits: dice.chance(0.2),
      prefix: dice.chance(0.2) ? 'pi' : '',
      at: dice.pick(['@', '@', '%40']),
    };
  }

  get package(): string {
    return `${this.habits.name}.eCall.MSD`;
  }

  newId(): string {
    return `${1000 + ++this.parts}@far.example`;
  }

  truth(value: boolean): string {
    return String(this.habits.digits ? Number(value) : value);
  }

  control(inner: string): Part {
    const { name, prefix } = this.habits;
    const xml = `<${name}.Control xmlns${prefix && `:${prefix}`}='${NAMESPACE}'>\n  ${inner}\n</${name}.Control>`;
    return {
      id: this.newId(),
      xml: `<?xml version="1.0"?>\n${prefix ? xml.replace(/<(\/?)/g, `<$1${prefix}:`) : xml}`,
    };
  }

  write(headers: Header[], parts: Part[]): Content {
    if (parts.length === 0) return { headers, body: '' };
    const { name, end, fill, per, location, typeLast, disposition, quote, at } = this.habits;
    const kindOf = (part: Part): string => ('msd' in part ? this.package : `${name}.Control`);
    const pieces = parts.map((part) => {
      const type = `Content-Type: application/${kindOf(part)}${'msd' in part ? per : '+xml'}`;
      const head = [type, `Content-ID: <${part.id}>`, `Content-Disposition: ${disposition}`];
      const body =
        'xml' in part
          ? part.xml
          : Buffer.from(part.msd)
              .toString('latin1')
              .padEnd(fill && part.msd.includes(0) ? 140 : 0, '\0');
      return [...(typeLast ? head.reverse() : head), '', body];
    });
    if (location)
      pieces.unshift([
        'Content-Type: application/pidf+xml',
        'Content-ID: <here@far.example>',
        '',
        '<presence/>',
      ]);
    const references = parts.map((part) => `<cid:${part.id.replace('@', at)}>;purpose=${kindOf(part)}`);
    return {
      headers: [
        ...headers,
        ['call-info', references.join(', ')],
        ['content-type', `multipart/mixed; boundary=${quote}=_far${quote}`],
      ],
      body: [...pieces.flatMap((lines) => ['--=_far', ...lines]), '--=_far--', ''].join(end),
    };
  }

  info(part: Part): Content {
    return this.write(
      [
        ['Info-Package', this.package],
        ['Content-Disposition', 'Info-Package'],
      ],
      [part],
    );
  }
}

export const FOREIGN_INFO: Content = { headers: [['Info-Package', 'far.example']], body: '' };

export const headerOf = ({ headers }: Content, wanted: string): string =>
  headers.flatMap(([name, value]) => (name.toLowerCase() === wanted ? value : [])).join(', ');

/** The Content-ID that our Call-Info gives for an MSD or a control block. */
export const idIn = (content: Content, kind: 'MSD' | 'Control'): string | undefined =>
  new RegExp(`<cid:([^>]*)>;purpose=[\\w.]*${kind}`)
    .exec(headerOf(content, 'call-info'))?.[1]
    .replace('%40', '@');

export const status = (code: number) => ({ status: code, headers: [], body: '' });
