import { spawnSync } from 'node:child_process';
import { catalogFor, fullIfs, kitAnswers } from '#catalog';
import { LineTest } from '#sip';

const catalog = catalogFor('ng-ecall');
const forms = { ivs: fullIfs(catalog, 'IVS'), psap: fullIfs(catalog, 'PSAP') };
export const switches = {
  ivs: kitAnswers(catalog, 'IVS', forms.ivs),
  psap: kitAnswers(catalog, 'PSAP', forms.psap),
};

/** Plays one side of an NG-eCall test, with nobody to ask. */
export function playNg(board, role, testId, { request, ...order } = {}) {
  const seen = { entries: [], questions: [], calls: [] };
  const test = new LineTest(
    board,
    { role, unattended: true, ...order, request: { catalog, ...forms, testId, calls: 1, ...request } },
    {
      onEntry: (entry) => seen.entries.push(entry),
      onQuestion: (question) => seen.questions.push(question),
      onCall: (call) => seen.calls.push(call),
    },
  );
  return Object.assign(seen, {
    test,
    outcome: () => test.position.verdict ?? seen.questions[0]?.evidence.seen,
  });
}

export const sipIn = ({ trace }) => trace.events.filter(({ type }) => type === 'SIP');

/** What Wireshark reads in a capture, a row for each packet that the filter lets through. */
export function tshark(pcap, filter, ...fields) {
  const options = [
    '-o',
    'ip.check_checksum:TRUE',
    '-o',
    'udp.check_checksum:TRUE',
    '-Y',
    filter,
    '-T',
    'fields',
    ...['-E', 'occurrence=f'],
    ...fields.flatMap((field) => ['-e', field]),
  ];
  // tshark takes a pipe, but not the socket that Node would give it.
  const { stdout } = spawnSync('sh', ['-c', 'cat | tshark -n -r - "$@"', 'sh', ...options], {
    input: pcap,
    encoding: 'utf8',
  });
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((row) => row.split('\t'));
}
