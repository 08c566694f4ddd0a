import { Badge, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { ifsItemsFor } from '#catalog';
import { IfsStatus } from '../devices/ifs-item';
import { BEARER_NAMES, BEARERS, kpisOver } from '#kpi';
import { useEvent } from '../event/context';
import { Empty } from '../ui/empty';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { Paged } from '../ui/paged';
import { dotted } from '../ui/words';
import { Configuration } from './configuration';
import { Differences } from './differences';

const NONE = <Empty title="The catalogue has none" />;

function Section({ title, about, children }: { title: string; about?: string; children: ReactNode[] }) {
  return (
    <Card title={title} about={about}>
      {children.length > 0 ? <Rows>{children}</Rows> : NONE}
    </Card>
  );
}

export function Configurations() {
  const { configurations } = useEvent().catalog;
  return (
    <Card title="Configurations" about="Who calls whom, and through what.">
      {configurations.length > 0 ? configurations.map((of) => <Configuration key={of.id} of={of} />) : NONE}
    </Card>
  );
}

export function IfsItems() {
  const { catalog } = useEvent();
  return (['IVS', 'PSAP'] as const).map((role) => (
    <Section key={role} title={`IFS items of the ${role}`}>
      {ifsItemsFor(catalog, role).map(({ id, title, explanation, status }) => (
        <Row key={id} title={title} about={dotted(id, explanation)}>
          <IfsStatus status={status} />
        </Row>
      ))}
    </Section>
  ));
}

export function Timers() {
  const { catalog, event } = useEvent();
  return (
    <Section title="Timers">
      {catalog.timers.map(({ name, side, description, seconds, confirmed }) => {
        const value = event.timers[name] ?? seconds;
        return (
          <Row key={name} title={`${name}, ${side}: ${value} s`} about={description}>
            {value !== seconds && <Badge color="yellow">The catalogue has {seconds} s</Badge>}
            {!confirmed && <Badge color="gray">Not confirmed</Badge>}
          </Row>
        );
      })}
    </Section>
  );
}

export function Kpis() {
  const catalogs = useEvent().catalogs.uses.map(({ catalog }) => catalog);
  const overIms = kpisOver('ims', catalogs).length > 0;
  const kpis = BEARERS.flatMap((bearer) =>
    kpisOver(bearer, catalogs).map((of) => ({ ...of, kind: overIms ? `${BEARER_NAMES[bearer]}, ` : '' })),
  );
  return (
    <Section title="KPIs" about="Key performance indicators, worked out from the calls that are recorded.">
      {kpis.map(({ kpi, title, formula, clause, testId, unit, thresholds, kind }) => {
        const level = (value: number) => `${unit === '%' ? 'from' : 'up to'} ${value} ${unit}`;
        const about = (
          <>
            <div>{dotted(formula, testId, clause && `clause ${clause}`)}</div>
            High Quality {level(thresholds.highQuality)}, Standard {level(thresholds.standard)}, Basic{' '}
            {level(thresholds.basic)}.
          </>
        );
        return <Row key={`${kind}${kpi}`} title={`${kind}KPI ${kpi}: ${title}`} about={about} />;
      })}
    </Section>
  );
}

export function Readings() {
  const { uses } = useEvent().catalogs;
  return uses.map(({ hash, catalog: { standard, readings, kpiReadings } }) => (
    <Section
      key={hash}
      title={`Readings of ${standard}`}
      about="How the text is read where it is garbled, silent or at odds with itself."
    >
      {[...readings, ...kpiReadings].map(({ place, text }, index) => (
        <Row key={index} title={place} about={text} />
      ))}
    </Section>
  ));
}

export function Changes() {
  const { eventId, times } = useEvent();
  return (
    <Card title="Changes" about="Newest first. A run that had begun keeps its steps.">
      <Paged route="listCatalogChanges" request={{ eventId }} empty={<Empty title="Nothing has changed" />}>
        {(changes) => (
          <Rows>
            {changes.map(({ id, from, to, differences, note, author, at }) => (
              <Row
                key={id}
                title={from === to ? `Other technologies for ${to}` : `From ${from} to ${to}`}
                about={
                  <>
                    {dotted(author, times.moment(at))}
                    <Text size="sm" c="black">
                      {note}
                    </Text>
                    <Differences of={differences} />
                  </>
                }
              />
            ))}
          </Rows>
        )}
      </Paged>
    </Card>
  );
}
