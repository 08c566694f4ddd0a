import { Alert, Button, Grid, Group, Stack, Text } from '@mantine/core';
import { useDebouncedValue, useLocalStorage } from '@mantine/hooks';
import { useMemo, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { type CatalogDocument, type CatalogSet, checkCatalog, isSame, whyByHand, withTest } from '#catalog';
import { api } from '../../api/client';
import { useMe } from '../../api/queries';
import { useEvent } from '../../event/context';
import { ActionButton } from '../../ui/action-button';
import { NotFound } from '../../ui/boundary';
import { DialogButton, Form } from '../../ui/form';
import { Card, Page } from '../../ui/page';
import { Lines } from '../../ui/problem';
import { ChangeDialog } from '../change-dialog';
import type { Proposal } from '../choice';
import { TestText } from '../tests';
import { draftOf, type TestDraft, testOf } from './draft';
import { TestFields } from './test-fields';

const CHECK_AFTER_MS = 200;

/** The draft's faults in words, or else the test as it would be stored. */
function check(catalogs: CatalogSet, catalog: CatalogDocument, draft: TestDraft) {
  const typed = testOf(draft);
  const { catalog: next, faults } = checkCatalog(withTest(catalog, typed));
  const test = next?.tests.find(({ id }) => id === typed.id);
  const namesake = catalogs.find(typed.id)?.test;
  const unchanged = test !== undefined && isSame(test, namesake);
  const lines = faults.map(({ place, message }) => `${place.replace(/^test [^,]*, /, '')}: ${message}.`);
  // `withTest` would put a new test in the place of its namesake.
  if (namesake && !draft.base && !unchanged) lines.unshift(`id: there is a test ${typed.id} already.`);
  return { faults: [...new Set(lines)], unchanged, byHand: test && whyByHand(catalog, test) };
}

/** What is typed stays in this browser until it is in force or discarded. It is null before the first change. */
function useKeptDraft(testId = '') {
  const { eventId } = useEvent();
  const [kept, keep, discard] = useLocalStorage<TestDraft | null>({
    key: `test-draft:${useMe()?.id}:${eventId}:${testId}`,
    defaultValue: null,
    getInitialValueInEffect: false,
  });
  return { kept, keep, discard };
}

function Editor({ testId }: { testId?: string }) {
  const { eventId, catalogs, path } = useEvent();
  const navigate = useNavigate();
  const { kept, keep, discard } = useKeptDraft(testId);
  const inForce = useMemo(() => catalogs.find(testId ?? ''), [catalogs, testId]);
  const fresh = useMemo(
    () => draftOf((inForce ?? catalogs.uses[0]).catalog, inForce?.test),
    [inForce, catalogs],
  );
  const draft = kept ?? fresh;
  const { hash, catalog } =
    inForce ?? catalogs.uses.find((of) => of.catalog.name === draft.catalogName) ?? catalogs.uses[0];
  const [settled] = useDebouncedValue(draft, CHECK_AFTER_MS);
  const { faults, unchanged, byHand } = useMemo(
    () => check(catalogs, catalog, settled),
    [catalogs, catalog, settled],
  );
  const [proposal, setProposal] = useState<Proposal>();
  if (testId && !inForce && !kept) return <NotFound />;

  const overtaken = draft.base !== null && !isSame(draft.base, inForce?.test) && !unchanged;

  async function preview() {
    const now = check(catalogs, catalog, draft);
    // The page says what stands in the way.
    if (overtaken || now.unchanged || now.faults.length > 0) return setProposal(undefined);
    const test = testOf(draft);
    const incoming = await api.reviseCatalog({ eventId, hash, body: { test } });
    const title = `${draft.base ? 'Correct' : 'Add'} ${test.id}`;
    setProposal({ title, from: catalogs, incoming, outgoing: hash, settled: true });
  }

  async function finish() {
    await navigate(`${path('catalogue')}?test=${draft.id.trim()}`);
    discard();
  }

  return (
    <Grid>
      <Grid.Col span={{ base: 12, md: 8 }}>
        <Stack>
          <TestFields catalog={catalog} draft={draft} onChange={(change) => keep({ ...draft, ...change })} />
        </Stack>
      </Grid.Col>
      <Grid.Col span={{ base: 12, md: 4 }}>
        <Stack pos="sticky" top="calc(var(--notices) + 16px)">
          <Card
            title="Your draft"
            about="It is kept in this browser. Nothing is in force until you have seen a preview."
          >
            {overtaken && (
              <Alert
                color="yellow"
                title={`${testId} has been ${inForce ? 'changed' : 'removed'} since you began`}
              >
                Your draft lacks that change, and would undo it.
                <Group gap="xs" mt="xs">
                  {inForce && (
                    <DialogButton
                      label="Read theirs"
                      title={inForce.test.title}
                      size="lg"
                      button={{ size: 'xs' }}
                    >
                      <TestText catalog={inForce.catalog} test={inForce.test} />
                    </DialogButton>
                  )}
                  <Button
                    size="xs"
                    variant="default"
                    onClick={() => keep({ ...draft, base: inForce?.test ?? null })}
                  >
                    Go on with mine
                  </Button>
                </Group>
              </Alert>
            )}
            <div role="status">
              <Text size="sm" fw={600}>
                {faults.length > 0 ? 'To put right' : unchanged ? 'This is the text in force.' : 'No faults.'}
              </Text>
              <Lines lines={faults} />
              {faults.length === 0 && (
                <Text size="sm">{byHand ? `Run by hand. ${byHand}` : 'The simulators can play it.'}</Text>
              )}
            </div>
            <Form
              local
              wide
              submit="Preview"
              disabled={faults.length > 0 || unchanged || overtaken}
              onSubmit={preview}
            />
            {kept && (
              <ActionButton
                size="xs"
                variant="subtle"
                color="red"
                label="Discard the draft"
                confirm="What you have typed here is lost."
                run={discard}
              />
            )}
          </Card>
        </Stack>
      </Grid.Col>
      <ChangeDialog
        proposal={proposal}
        onClose={() => setProposal(undefined)}
        onRenew={preview}
        onDone={finish}
      />
    </Grid>
  );
}

export function TestEditorPage() {
  const { testId } = useParams();
  const { path, isOrganiser } = useEvent();
  if (!isOrganiser) return <NotFound />;
  return (
    <Page
      title={testId ? `Correct ${testId}` : 'Add a test'}
      about="This makes a new revision of the catalogue. Runs that have begun keep their steps."
      back={{ to: path('catalogue'), label: 'Catalogue' }}
    >
      <Editor key={testId} testId={testId} />
    </Page>
  );
}
