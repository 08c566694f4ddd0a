import { Button } from '@mantine/core';
import { Link, useParams } from 'react-router';
import { useEvent } from '../event/context';
import { Boundary, NotFound } from '../ui/boundary';
import { Page } from '../ui/page';
import { LinkTabs } from '../ui/tabs';
import { InForce } from './in-force';
import { Changes, Configurations, IfsItems, Kpis, Readings, Timers } from './sections';
import { Tests } from './tests';

const SECTIONS = [
  { part: undefined, label: 'Tests', Content: Tests },
  { part: 'configurations', label: 'Configurations', Content: Configurations },
  { part: 'ifs', label: 'IFS items', Content: IfsItems },
  { part: 'timers', label: 'Timers', Content: Timers },
  { part: 'kpis', label: 'KPIs', Content: Kpis },
  { part: 'readings', label: 'Readings', Content: Readings },
  { part: 'changes', label: 'Changes', Content: Changes },
];

export function CatalogPage() {
  const { path, isOrganiser } = useEvent();
  const { section } = useParams();
  const Content = SECTIONS.find(({ part }) => part === section)?.Content;
  if (!Content) return <NotFound />;
  return (
    <Page
      title="Catalogue"
      about="What this event tests, and by which rules."
      width={900}
      actions={
        isOrganiser && (
          <Button component={Link} to={path('catalogue', 'edit')}>
            Add a test
          </Button>
        )
      }
    >
      <InForce />
      <LinkTabs
        label="Catalogue"
        tabs={SECTIONS.map(({ part, label }) => ({
          to: path('catalogue', ...(part ? [part] : [])),
          label,
          end: true,
        }))}
      />
      <Boundary>
        <Content />
      </Boundary>
    </Page>
  );
}
