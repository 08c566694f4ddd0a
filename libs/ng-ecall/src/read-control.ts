import { SaxesParser, type SaxesTagNS } from 'saxes';
import { InputError } from '#errors';
import type { Ack, Control, ControlRequest } from './control';
import { type Findings, quote } from './findings';
import { CONTROL_NAMESPACE, CONTROL_ROOT, MSD_DATATYPE, MSD_PACKAGE } from './names';

export const CONTROL_LIMITS = { bytes: 8192, depth: 8, elements: 64 } as const;

interface Element {
  name: string;
  namespace: string;
  attributes: Map<string, string>;
  children: Element[];
}

const elementOf = ({ local, uri, attributes }: SaxesTagNS): Element => ({
  name: local,
  namespace: uri,
  attributes: new Map(Object.values(attributes).map(({ name, value }) => [name, value.trim().slice(0, 256)])),
  children: [],
});

/** A document type is refused, so no entity is ever expanded or fetched. */
function parse(text: string): Element {
  const parser = new SaxesParser({ xmlns: true });
  const open: Element[] = [];
  let root: Element | undefined;
  let elements = 0;
  parser.on('doctype', () => {
    throw new InputError('it has a document type declaration');
  });
  parser.on('error', ({ message }) => {
    throw new InputError(`it is not XML: ${quote(message)}`);
  });
  parser.on('opentag', (tag) => {
    if (open.length >= CONTROL_LIMITS.depth || ++elements > CONTROL_LIMITS.elements)
      throw new InputError('it has too many elements, or nests them too deeply');
    const element = elementOf(tag);
    open.at(-1)?.children.push(element);
    root ??= element;
    open.push(element);
  });
  parser.on('closetag', () => void open.pop());
  parser.write(text).close();
  if (!root) throw new InputError('it is empty');
  return root;
}

function truth({ attributes }: Element, name: string, findings: Findings): boolean | undefined {
  const text = attributes.get(name);
  if (text === undefined) return undefined;
  const value = /^(true|1|yes)$/i.test(text) || (/^(false|0|no)$/i.test(text) ? false : undefined);
  if (value === undefined) findings.broken('not-boolean', `${name} is ${quote(text)}`);
  else if (!/^[01]$/.test(text)) findings.spelling(`the value of ${name}`, text, String(value));
  return value;
}

/** Elements of other namespaces are extensions. */
const childrenOf = ({ children, namespace }: Element, name: string): Element[] =>
  children.filter((child) => child.name === name && child.namespace === namespace);

function ackOf(ack: Element, findings: Findings): Ack {
  const written = ack.attributes.get('ref') ?? '';
  const ref = written.replace(/^<(.*)>$/, '$1').replace(/^cid:/i, '');
  if (!written) findings.broken('no-ref', 'an ack has no ref');
  else if (ref !== written)
    findings.tolerated('ref-form', `the ref ${quote(written)} is not a bare Content-ID`);
  const results = childrenOf(ack, 'actionResult').map((result) => ({
    action: result.attributes.get('action') ?? '',
    success: truth(result, 'success', findings) ?? false,
    reason: result.attributes.get('reason'),
    details: result.attributes.get('details'),
  }));
  return { ref, received: truth(ack, 'received', findings), ...(results.length > 0 && { results }) };
}

function requestOf({ attributes }: Element, findings: Findings): ControlRequest {
  const [action = '', datatype] = [attributes.get('action'), attributes.get('datatype')];
  // 9.1.3.1 can be read as asking for the longer name.
  const right = [MSD_DATATYPE, MSD_PACKAGE].find((name) => name.toLowerCase() === datatype?.toLowerCase());
  if (right && datatype) findings.spelling('the datatype', datatype, right);
  return { action, datatype: right ? MSD_DATATYPE : datatype };
}

function capabilityOf({ attributes }: Element, findings: Findings): { action: string; values: string[] } {
  const draft = attributes.get('supported-datatypes');
  if (draft !== undefined) findings.spelling('an attribute', 'supported-datatypes', 'supported-values');
  const values = (attributes.get('supported-values') ?? draft ?? '').split(';').map((value) => value.trim());
  return { action: attributes.get('action') ?? '', values: values.filter(Boolean) };
}

/** Throws an InputError for what is no control block. `body` holds one byte in each character. */
export function readControl(body: string, findings: Findings): Control {
  if (body.length > CONTROL_LIMITS.bytes)
    throw new InputError(`it is longer than ${CONTROL_LIMITS.bytes} bytes`);
  // A C program may send its string's terminator too.
  const [text, ...fill] = Buffer.from(body, 'latin1').toString().split('\0');
  if (fill.join('').trim()) throw new InputError('it is not UTF-8 text');
  if (fill.length > 0) findings.tolerated('zero-fill', 'zero bytes follow the control block');
  const root = parse(text.trimStart());
  if (!/^EmergencyCallData\.(eCall)?Control$/i.test(root.name))
    throw new InputError(`its root is ${quote(root.name)}`);
  findings.spelling("the control block's root", root.name, CONTROL_ROOT);
  if (/^urn:ietf:params:xml:ns:EmergencyCallData:(eCall-)?control$/i.test(root.namespace))
    findings.spelling("the control block's namespace", root.namespace, CONTROL_NAMESPACE);
  else findings.tolerated('namespace', `the control block's namespace is ${quote(root.namespace)}`);
  const offered = childrenOf(root, 'capabilities').flatMap((list) => childrenOf(list, 'request'));
  return {
    acks: childrenOf(root, 'ack').map((ack) => ackOf(ack, findings)),
    requests: childrenOf(root, 'request').map((request) => requestOf(request, findings)),
    ...(offered.length > 0 && { capabilities: offered.map((request) => capabilityOf(request, findings)) }),
  };
}
