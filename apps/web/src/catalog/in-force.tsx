import { Alert, Anchor, Button, Group } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { type CatalogInUse, originOf } from '#catalog';
import { type CatalogSummary, routes, urlOf } from '#contract';
import { api } from '../api/client';
import { queryOf } from '../api/queries';
import { useEvent } from '../event/context';
import { SMALL, UploadButton } from '../ui/action-button';
import { Dialog } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { Problem } from '../ui/problem';
import { count, dotted } from '../ui/words';
import { ChangeDialog } from './change-dialog';
import type { Proposal } from './choice';

const FORMATS = { xlsx: 'Workbook', json: 'JSON' };

function CatalogRow({ use, onRemove }: { use: CatalogInUse; onRemove?: () => void }) {
  const { eventId } = useEvent();
  const { hash, catalog } = use;
  const technologies = catalog.technologies
    .filter(({ id }) => use.technologies.includes(id))
    .map(({ id, title }) => (title === id ? id : `${id} (${title})`));
  return (
    <Row
      title={catalog.standard}
      about={dotted(catalog.version, count(catalog.tests.length, 'test'), `for ${technologies.join(', ')}`)}
    >
      {(['xlsx', 'json'] as const).map((format) => (
        <Anchor
          key={format}
          size="sm"
          href={urlOf('downloadCatalog', { eventId, hash, query: { format } })}
          download
        >
          {FORMATS[format]}
        </Anchor>
      ))}
      {onRemove && (
        <Button {...SMALL} color="red" aria-label={`Remove ${catalog.version}`} onClick={onRemove}>
          Remove
        </Button>
      )}
    </Row>
  );
}

/** The newest built-in revision, for a catalogue that is an older one or was made from it. */
function successorOf({ catalog }: CatalogInUse, builtIn: CatalogSummary[]) {
  const revisions = builtIn.filter(({ name }) => name === catalog.name);
  const index = revisions.findIndex(({ version }) => version === catalog.version.replace(/\+\d+$/, ''));
  return index >= 0 && index < revisions.length - 1 ? revisions.at(-1) : undefined;
}

function lostTexts({ catalog }: CatalogInUse): string[] {
  const own = catalog.tests.filter((test) => originOf(test) !== 'standard').map(({ id }) => id);
  return own.length > 0 ? [`The built-in revision lacks your own text of ${own.join(', ')}.`] : [];
}

/** The event's catalogues, and an organiser's means to change them. */
export function InForce() {
  const { eventId, catalogs, isOrganiser } = useEvent();
  const [proposal, setProposal] = useState<Proposal & { file?: File }>();
  const [refusal, setRefusal] = useState<{ file: string; error: unknown }>();
  const builtIn = useQuery({ ...queryOf('listBuiltInCatalogs', {}), enabled: isOrganiser }).data ?? [];
  const propose = (change: Omit<Proposal, 'from'> & { file?: File }) =>
    setProposal({ ...change, from: catalogs });
  const unused = builtIn.filter(
    (of) =>
      of === builtIn.findLast(({ name }) => name === of.name) &&
      !catalogs.uses.some(({ catalog }) => catalog.name === of.name),
  );

  async function upload(file: File) {
    try {
      propose({
        title: `Preview of ${file.name}`,
        file,
        incoming: await api.uploadCatalog({ eventId, file }),
      });
    } catch (error) {
      // There may be hundreds of faults, to be read beside the file.
      setRefusal({ file: file.name, error });
    }
  }

  return (
    <Card title="In force">
      <Rows>
        {catalogs.uses.map((use) => (
          <CatalogRow
            key={use.hash}
            use={use}
            onRemove={
              isOrganiser && catalogs.uses.length > 1
                ? () => propose({ title: `Remove ${use.catalog.version}`, outgoing: use.hash })
                : undefined
            }
          />
        ))}
      </Rows>
      {catalogs.uses.map((use) => {
        const next = isOrganiser && successorOf(use, builtIn);
        if (!next) return null;
        const incoming = { ...next, notices: lostTexts(use) };
        return (
          <Alert key={use.hash} role="note" py="xs">
            <Group justify="space-between" gap="xs">
              There is a newer built-in revision, {next.version}.
              <Button size="xs" onClick={() => propose({ title: `Move on to ${next.version}`, incoming })}>
                Preview the move
              </Button>
            </Group>
          </Alert>
        );
      })}
      {isOrganiser && (
        <Group gap="xs">
          <UploadButton
            size="xs"
            local
            label="Upload a catalogue"
            accept=".json,.xlsx"
            limit={routes.uploadCatalog.upload}
            run={upload}
          />
          <Button size="xs" variant="default" onClick={() => propose({ title: 'Choose technologies' })}>
            Choose technologies
          </Button>
          {unused.map((incoming) => (
            <Button
              key={incoming.hash}
              size="xs"
              variant="default"
              onClick={() => propose({ title: `Add ${incoming.version}`, incoming })}
            >
              Add {incoming.standard}
            </Button>
          ))}
        </Group>
      )}
      <ChangeDialog
        proposal={proposal}
        onClose={() => setProposal(undefined)}
        // A file is sent anew, since the other organiser's revision may have taken its version.
        onRenew={() => proposal && (proposal.file ? upload(proposal.file) : propose(proposal))}
      />
      <Dialog
        opened={refusal !== undefined}
        onClose={() => setRefusal(undefined)}
        title={`${refusal?.file} was not taken`}
        size="lg"
      >
        <Problem error={refusal?.error} />
      </Dialog>
    </Card>
  );
}
