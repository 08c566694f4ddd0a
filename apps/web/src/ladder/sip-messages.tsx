import { Badge, Code, Stack, Text } from '@mantine/core';
import type { TraceEvent } from '#endpoints';
import { Cells, DataTable } from '../ui/lists';
import { count, dotted } from '../ui/words';
import { type SipMessage, sipName, wireText } from './sip-words';

function Content({ message }: { message: SipMessage }) {
  const { uri, summary, data } = message;
  return (
    <Stack gap={2} style={{ overflowWrap: 'anywhere' }}>
      <Text size="sm">
        <b>{sipName(message)}</b> {uri}
      </Text>
      {summary.length > 0 && <Text size="sm">{summary.join(' · ')}</Text>}
      {data.parts.map(({ type, id, bytes }, index) => (
        <Text key={index} size="xs" c="dimmed">
          Part {index + 1}: {dotted(type, id, count(bytes, 'byte'))}
        </Text>
      ))}
      {data.findings.map(({ severity, message }) => (
        <Text key={message} size="sm">
          <Badge component="span" color={severity === 'broken' ? 'red' : 'yellow'} mr={6}>
            {severity}
          </Badge>
          {message}
        </Text>
      ))}
      <Text component="details" size="xs">
        <summary>The whole message</summary>
        <Code block style={{ whiteSpace: 'pre-wrap' }}>
          {wireText(message)}
        </Code>
      </Text>
    </Stack>
  );
}

/** Each SIP message of a call, with its body's parts and how it departs from RFC 8147. */
export function SipMessages({ events }: { events: readonly TraceEvent[] }) {
  const messages = events.filter((event) => event.type === 'SIP');
  if (messages.length === 0) return null;
  return (
    <DataTable label="SIP messages" minWidth={280} head={['Seconds', 'From', 'SIP message']}>
      {messages.map((message, index) => (
        <Cells
          key={index}
          cells={[message.at.toFixed(2), message.side, <Content key="content" message={message} />]}
        />
      ))}
    </DataTable>
  );
}
