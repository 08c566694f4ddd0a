import { Paper, SimpleGrid, Stack, Textarea } from '@mantine/core';
import { useEffect } from 'react';
import { useForm } from '@mantine/form';
import { InputError } from '#errors';
import { compareMsds, decodeMsd, MsdDecodeError, type MsdFinding, parseHex, type PartialMsd } from '#msd';
import { Empty } from '../ui/empty';
import { Card, Page } from '../ui/page';
import { count } from '../ui/words';
import { Findings, HEX_FIELD, MsdTable } from './msd-table';

function read(text: string): { msd?: PartialMsd; findings: MsdFinding[]; error?: string } {
  if (!text.trim()) return { findings: [] };
  try {
    const msd = decodeMsd(parseHex(text));
    return { msd, findings: msd.findings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      msd: error instanceof MsdDecodeError ? error.decoded : undefined,
      findings: [],
      error: error.message,
    };
  }
}

function fromAddress() {
  const params = new URLSearchParams(location.hash.slice(1));
  return { sent: params.get('sent') ?? '', received: params.get('received') ?? '' };
}

export function MsdPage() {
  const form = useForm({ initialValues: fromAddress() });
  const { values } = form;
  // After the #, so that a link to this MSD never sends it to the service.
  useEffect(() => {
    const hash = new URLSearchParams(Object.entries(values).filter(([, hex]) => hex)).toString();
    history.replaceState(history.state, '', location.pathname + (hash && `#${hash}`));
  }, [values]);

  const [sent, received] = [read(values.sent), read(values.received)];
  const compared = Boolean(sent.msd && received.msd);
  const known = sent.msd ?? received.msd;
  const fields = known ? compareMsds(known, received.msd ?? known) : [];
  const differences = fields.filter(({ same }) => !same).length;
  const about =
    sent.error || received.error
      ? 'As far as it decodes.'
      : compared &&
        (differences > 0
          ? count(differences, 'field differs.', 'fields differ.')
          : 'Every field is the same.');
  return (
    <Page
      title="Decode an MSD"
      about="EN 15722, versions 1 to 3. It is decoded in your browser and sent nowhere."
      width={900}
    >
      <Paper withBorder p="md">
        <SimpleGrid cols={{ base: 1, sm: 2 }}>
          <Textarea {...HEX_FIELD} label="MSD in hex" {...form.getInputProps('sent')} error={sent.error} />
          <Textarea
            {...HEX_FIELD}
            label="The MSD received, to compare"
            placeholder="Optional"
            {...form.getInputProps('received')}
            error={received.error}
          />
        </SimpleGrid>
      </Paper>
      {fields.length === 0 ? (
        <Empty title="Paste an MSD">Spaces, line breaks, zero fill and a module's AT log are fine.</Empty>
      ) : (
        <Card title="Fields" about={about}>
          <Stack gap="xs">
            <Findings title={compared ? 'In the MSD sent' : 'Findings'} findings={sent.findings} />
            <Findings title="In the MSD received" findings={received.findings} />
            <MsdTable fields={fields} compared={compared} />
          </Stack>
        </Card>
      )}
    </Page>
  );
}
