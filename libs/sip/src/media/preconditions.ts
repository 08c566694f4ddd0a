// RFC 3312. We reserve nothing, so our own part of a `qos` precondition is met from the start.

/** By their bits: 1 is to send and 2 to receive. */
const DIRECTIONS = ['none', 'send', 'recv', 'sendrecv'];
const [SEND, BOTH] = [1, 3];
const STATUS = /^a=(curr|des|conf):qos\s+(?:(mandatory|optional|none)\s+)?(e2e|local|remote)\s+(\w+)$/;
const TURNED: Record<string, string> = { e2e: 'e2e', local: 'remote', remote: 'local' };

/** What a far side's description says of its preconditions. */
export interface Preconditions {
  /** It has all that it must have before we ring. */
  met: boolean;
  /** It is waiting to be told that we have. */
  awaitsUs: boolean;
  /** The attributes of our next description. */
  reply: string[];
}

/** For an offer to a far side that insists on preconditions. */
export const OUR_PRECONDITIONS = [
  'a=curr:qos local sendrecv',
  'a=curr:qos remote none',
  'a=des:qos mandatory local sendrecv',
  'a=des:qos optional remote sendrecv',
];

/** Undefined if the stream has none. */
export function preconditionsOf(lines: readonly string[]): Preconditions | undefined {
  // Each as we see it: the far side's `local` is our `remote`, and what it sends we receive.
  const stated = lines.flatMap((line) => {
    const [, attribute, strength = 'none', type, name] = STATUS.exec(line.toLowerCase()) ?? [];
    const bits = DIRECTIONS.indexOf(name);
    return bits < 0
      ? []
      : [{ attribute, strength, type: TURNED[type], ways: ((bits & 1) << 1) | (bits >> 1) }];
  });
  const desired = stated.filter(({ attribute }) => attribute === 'des');
  if (desired.length === 0) return undefined;

  const rows = ['e2e', 'local', 'remote']
    .filter((type) => desired.some((line) => line.type === type))
    .map((type) => {
      const waysOf = (attribute: string, strength = 'none'): number =>
        stated
          .filter((line) => line.type === type && line.attribute === attribute && line.strength === strength)
          .reduce((all, { ways }) => all | ways, 0);
      const ours = type === 'local' ? BOTH : type === 'e2e' ? SEND : 0;
      const [known, needed] = [waysOf('curr'), waysOf('des', 'mandatory')];
      const untold = (needed | waysOf('conf')) & ours & ~known;
      return { type, current: known | ours, missing: needed & ~(known | ours), untold };
    });
  const unmet = rows.filter(({ missing }) => missing !== 0);
  return {
    met: unmet.length === 0,
    awaitsUs: rows.some(({ untold }) => untold !== 0),
    reply: [
      ...rows.map(({ type, current }) => `a=curr:qos ${type} ${DIRECTIONS[current]}`),
      ...new Set(
        desired.map(({ strength, type, ways }) => `a=des:qos ${strength} ${type} ${DIRECTIONS[ways]}`),
      ),
      ...unmet.map(({ type, missing }) => `a=conf:qos ${type} ${DIRECTIONS[missing]}`),
    ],
  };
}
