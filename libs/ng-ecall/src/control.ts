// The control block of RFC 8147, 9.1.
import { CONTROL_NAMESPACE, CONTROL_ROOT, MSD_DATATYPE, SEND_DATA } from './names';

export interface ActionResult {
  action: string;
  success: boolean;
  reason?: string;
  details?: string;
}

export interface Ack {
  /** A Content-ID, without its brackets. */
  ref: string;
  received?: boolean;
  results?: ActionResult[];
}

export interface ControlRequest {
  action: string;
  datatype?: string;
}

export interface Control {
  acks?: Ack[];
  requests?: ControlRequest[];
  capabilities?: { action: string; values: string[] }[];
}

export const MSD_REQUEST: ControlRequest = { action: SEND_DATA, datatype: MSD_DATATYPE };

export const asksForMsd = ({ action, datatype }: ControlRequest): boolean =>
  action === SEND_DATA && datatype === MSD_DATATYPE;

/** A far side's text may come back in an attribute. ASCII alone, so that the bytes are UTF-8 too. */
const escaped = (text: string): string =>
  text.replace(/[^ -~]/g, '?').replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

function element(name: string, attributes: object, children: readonly string[] = []): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${escaped(String(value))}"`);
  return `<${name}${written.join('')}${children.length > 0 ? `>${children.join('')}</${name}>` : '/>'}`;
}

/** The schema allows one element in a block. */
export function writeControl({ acks = [], requests = [], capabilities }: Control): string {
  const offered = capabilities?.map(({ action, values }) =>
    element('request', { action, 'supported-values': values.join(';') }),
  );
  const children = [
    ...acks.map(({ ref, received, results = [] }) =>
      element(
        'ack',
        { ref, received },
        results.map((result) => element('actionResult', result)),
      ),
    ),
    ...requests.map((request) => element('request', request)),
    ...(offered ? [element('capabilities', {}, offered)] : []),
  ];
  return `<?xml version="1.0" encoding="UTF-8"?>\r\n${element(CONTROL_ROOT, { xmlns: CONTROL_NAMESPACE }, children)}`;
}
