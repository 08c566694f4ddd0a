import { Text } from '@mantine/core';
import { Fragment } from 'react';
import type { TestConfiguration } from '#catalog';
import classes from './catalog.module.css';

function Diagram({ columns }: { columns: TestConfiguration['diagram'] }) {
  const label = `Diagram: ${columns.map((boxes) => boxes.join(' and ')).join(', joined to ')}`;
  return (
    <div className={classes.frame}>
      <div className={classes.diagram} role="img" aria-label={label}>
        {columns.map((boxes, index) => (
          <Fragment key={index}>
            {index > 0 && <div className={classes.link} />}
            <div className={classes.column}>
              {boxes.map((box, place) => (
                <span key={place}>{box}</span>
              ))}
            </div>
          </Fragment>
        ))}
      </div>
    </div>
  );
}

export function Configuration({ of: { id, title, description, diagram } }: { of: TestConfiguration }) {
  return (
    <div>
      <Text size="sm">
        <b>
          Configuration {id}: {title}.
        </b>{' '}
        {description}
      </Text>
      {diagram.length > 0 && <Diagram columns={diagram} />}
    </div>
  );
}
