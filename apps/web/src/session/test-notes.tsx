import { Text } from '@mantine/core';
import { useState } from 'react';
import { type CatalogDocument, isSame, itemsIn, type TestDescription } from '#catalog';
import type { RunSummary } from '#contract';
import { useEvent } from '../event/context';
import { Lines } from '../ui/problem';
import { ownerOf } from '../ui/words';
import { useSession } from './context';
import classes from './sheet.module.css';

export function WhyNot({ catalog, missing }: { catalog: CatalogDocument; missing: string[] }) {
  const { devices, revisions } = useSession();
  const reasons = missing.map((condition) => {
    const items = catalog.ifsItems.filter(({ id }) => itemsIn(condition).includes(id));
    const [{ id, role, title }] = items;
    if (id !== condition) {
      const meanings = items.map((item) => `${item.id} is the ${item.role}'s “${item.title}”`);
      return `The IFS forms do not meet ${condition}, where ${meanings.join(' and ')}.`;
    }
    const [device, another] = devices.filter((of) => of.role === role);
    const form = revisions.find((of) => of.id === device.revisionId)?.ifs;
    const lack = !another && !form?.[id] ? 'has yet to answer' : 'has not declared';
    return `${another ? `An ${role}` : `${device.name} (${ownerOf(device)})`} ${lack} “${title}” (${id}) on its IFS.`;
  });
  return (
    <div className={classes.stage}>
      <Text fw={600}>This test does not apply</Text>
      <Lines lines={reasons.length > 0 ? reasons : ['It is not in the scope of this session.']} />
    </div>
  );
}

/** It does not fold by itself after the first step, which would move the buttons from under the finger. */
export function Preconditions({ test, begun }: { test: TestDescription; begun: boolean }) {
  const [open] = useState(!begun);
  if (test.preconditions.length === 0) return null;
  return (
    <Text component="details" size="sm" open={open}>
      <summary>
        <b>Before step 1: pre-test conditions</b>
      </summary>
      <Lines lines={test.preconditions} />
    </Text>
  );
}

/** How the catalogue in force has moved on from the test that a run follows, if it has. */
export function useMovedOn(run: RunSummary | null | undefined, test: TestDescription) {
  const { catalogs } = useEvent();
  if (!run || run.length === 0) return null;
  const now = catalogs.find(run.testId, run.technology);
  if (!now) return 'removed';
  return now.hash === run.catalogHash || isSame(now.test, test) ? null : 'changed';
}

export function OlderSteps({ run, test }: { run?: RunSummary; test: TestDescription }) {
  const moved = useMovedOn(run, test);
  return (
    moved && (
      <Text size="sm" c="yellow.8" fw={550}>
        The organiser has {moved} this test. This attempt keeps the steps that it began with
        {moved === 'changed' && ', and a new attempt takes the new ones'}.
      </Text>
    )
  );
}
