import { Button, ThemeIcon } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import { Link } from 'react-router';
import { useSuspenseQueries } from '@tanstack/react-query';
import { queryOf, queryOfAll } from '../api/queries';
import { useEvent } from '../event/context';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { count, dotted } from '../ui/words';

function useSteps(published: boolean) {
  const { event, eventId } = useEvent();
  const [
    { data: companies },
    { data: members },
    { data: invitations },
    { data: registered },
    {
      data: { draft },
    },
  ] = useSuspenseQueries({
    queries: [
      queryOfAll('listCompanies', { eventId }),
      queryOfAll('listMembers', { eventId }),
      queryOfAll('listInvitations', { eventId }),
      queryOfAll('listDevices', { eventId }),
      queryOf('getDraft', { eventId }),
    ],
  });
  const devices = registered.filter(({ company, withdrawn }) => company && !withdrawn);

  const reached = companies.filter(({ id }) =>
    [...members, ...invitations].some(({ company }) => company?.id === id),
  );
  const [ivs, psaps] = ['IVS', 'PSAP'].map((role) => devices.filter((device) => device.role === role).length);
  const forms = devices.filter(({ ifsSubmitted }) => ifsSubmitted).length;
  const step = (title: string, done: boolean, about: string, action: string, to: string) => ({
    title,
    done,
    about,
    action,
    to,
  });
  return [
    step(
      'Set the hours and the tests',
      event.slots.length > 0,
      dotted(
        count(event.slots.length, 'slot'),
        count(event.testsInScope.length, 'test'),
        event.technologies.join(' and '),
      ),
      'Settings',
      'settings',
    ),
    step(
      'Add the companies',
      companies.length >= 2,
      companies.length >= 2 ? count(companies.length, 'company', 'companies') : 'It takes at least two.',
      'Add',
      'people',
    ),
    step(
      'Invite an admin for each',
      companies.length > 0 && reached.length === companies.length,
      `${reached.length} of ${companies.length} invited. They add their own testers.`,
      'Invite',
      'people',
    ),
    step(
      'Have the devices registered',
      ivs > 0 && psaps > 0,
      `${ivs} IVS and ${psaps} PSAP. Vendors do this, or you for them.`,
      'Devices',
      'devices',
    ),
    step(
      'Collect the IFS forms',
      forms > 0 && forms === devices.length,
      `${forms} of ${devices.length} submitted. A device without one is not scheduled.`,
      'Forms',
      'devices',
    ),
    step(
      'Generate a schedule',
      published || draft !== null,
      'Only organisers see the draft.',
      'Plan',
      'schedule/draft',
    ),
    step(
      'Publish it',
      published,
      'Vendors then see their sessions.',
      published ? 'Schedule' : 'Review',
      published ? 'schedule' : 'schedule/draft',
    ),
  ];
}

function Steps({ published }: { published: boolean }) {
  const { path } = useEvent();
  const steps = useSteps(published);
  const next = steps.find(({ done }) => !done);
  return (
    <Rows>
      {steps.map((step, index) => (
        <Row
          key={step.title}
          title={step.title}
          about={step.about}
          icon={
            <ThemeIcon
              radius="xl"
              color={step.done ? 'green' : 'blue'}
              variant={step.done ? 'light' : step === next ? 'filled' : 'default'}
              fz="sm"
              fw={600}
            >
              {step.done ? <IconCheck size={16} stroke={2.6} role="img" aria-label="Done" /> : index + 1}
            </ThemeIcon>
          }
        >
          <Button component={Link} to={path(step.to)} size="xs" variant={step === next ? 'filled' : 'subtle'}>
            {step.action}
          </Button>
        </Row>
      ))}
    </Rows>
  );
}

export function Checklist({ published }: { published: boolean }) {
  return (
    <Card title={published ? 'Preparation' : 'From here to a published schedule'}>
      <Steps published={published} />
    </Card>
  );
}
