import { Alert, Text } from '@mantine/core';
import type { RecordingAnalysis } from '#contract';
import { Facts } from '../ui/lists';
import { Lines } from '../ui/problem';

type Dialog = NonNullable<RecordingAnalysis['calls'][number]['sip']>;

/** What a capture's SIP says of one call. The ladder has its messages. */
export function Signalling({ sip }: { sip: Dialog }) {
  const { course, ngEcall, callId, hops, codec, blockedFromAnswerSeconds: blocked, findings } = sip;
  return (
    <>
      <Text style={{ overflowWrap: 'anywhere' }}>{course}</Text>
      <Facts
        facts={{
          Kind: ngEcall ? 'NG-eCall' : 'SIP without eCall data',
          Codec: codec,
          'Blocked from the answer': blocked !== null && `${blocked.toFixed(2)} s`,
          'Call-ID': callId,
          Seen: hops.join('; '),
        }}
      />
      {findings.length > 0 && (
        <Alert
          role="note"
          color={findings.some(({ severity }) => severity === 'broken') ? 'red' : 'yellow'}
          title="Findings in the SIP"
        >
          <Lines
            lines={findings.map(
              ({ at, severity, message }) =>
                `${severity === 'broken' ? 'Broken' : 'Tolerated'}, at ${at.toFixed(2)} s: ${message}`,
            )}
          />
        </Alert>
      )}
    </>
  );
}
