import { Button, SimpleGrid, TextInput } from '@mantine/core';
import { Link } from 'react-router';
import { useEvent } from '../event/context';
import { EventFields } from '../event/event-fields';
import { NotFound } from '../ui/boundary';
import { Page } from '../ui/page';
import { useSavedForm } from '../ui/use-saved-form';
import { AllowedTargets } from './allowed-targets';
import { CodingProfile } from './coding-profile';
import { Hours } from './hours';
import { SettingsForm } from './settings-form';
import { Acknowledgements, Scope, Timers } from './testing';
import { Thresholds } from './thresholds';
import { fromField, toField } from './time-field';

function Basics() {
  const { name, venue, startsOn, endsOn, timeZone } = useEvent().event;
  const { form, changed } = useSavedForm({ name, venue, startsOn, endsOn, timeZone });
  return (
    <SettingsForm title="Event" body={changed}>
      <EventFields form={form} />
    </SettingsForm>
  );
}

function Deadlines() {
  const { event, times } = useEvent();
  const { form, changed } = useSavedForm({
    registrationDeadline: toField(event.registrationDeadline, times.zone),
    ifsDeadline: toField(event.ifsDeadline, times.zone),
  });
  const body = Object.fromEntries(
    Object.entries(changed).map(([name, text]) => [name, fromField(text, times.zone)]),
  );
  return (
    <SettingsForm title="Deadlines" about={`In ${times.zone}. Leave one empty for none.`} body={body}>
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <TextInput
          label="Device registration"
          type="datetime-local"
          {...form.getInputProps('registrationDeadline')}
        />
        <TextInput label="IFS forms" type="datetime-local" {...form.getInputProps('ifsDeadline')} />
      </SimpleGrid>
    </SettingsForm>
  );
}

export function SettingsPage() {
  const { isOrganiser } = useEvent();
  if (!isOrganiser) return <NotFound />;
  const actions = (
    <>
      <Button component={Link} to="audit" variant="default">
        Audit trail
      </Button>
      <Button component={Link} to="/signing-keys" variant="default">
        Signing keys
      </Button>
    </>
  );
  return (
    <Page title="Settings" width={860} actions={actions}>
      <Basics />
      <Hours />
      <Deadlines />
      <Scope />
      <Timers />
      <Acknowledgements />
      <Thresholds />
      <CodingProfile />
      <AllowedTargets />
    </Page>
  );
}
