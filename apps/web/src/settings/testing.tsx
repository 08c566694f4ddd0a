import { Checkbox, Group, NumberInput, SimpleGrid, Stack } from '@mantine/core';
import { imsTechnologies } from '#kpi';
import { useApi } from '../api/queries';
import { groupName } from '../catalog/test-facts';
import { useEvent } from '../event/context';
import { useSavedForm } from '../ui/use-saved-form';
import { SettingsForm } from './settings-form';

export function Scope() {
  const { event, catalog, catalogs } = useEvent();
  const { form, changed } = useSavedForm({
    technologies: event.technologies,
    testsInScope: event.testsInScope,
  });
  const { testsInScope } = form.values;
  const overIms = imsTechnologies(catalogs);
  const box = (ids: string[]) => {
    const chosen = ids.filter((id) => testsInScope.includes(id)).length;
    const others = testsInScope.filter((id) => !ids.includes(id));
    return {
      checked: chosen === ids.length,
      indeterminate: chosen > 0 && chosen < ids.length,
      onChange: () =>
        form.setFieldValue('testsInScope', chosen === ids.length ? others : [...others, ...ids]),
    };
  };
  return (
    <SettingsForm
      title="Tests in scope"
      about={`${testsInScope.length} of the ${catalog.tests.length} tests of ${catalog.standard}.`}
      body={changed}
    >
      <Checkbox.Group
        label="Technologies"
        description={
          !overIms.every((id) => catalogs.forTechnology(id)) &&
          `Saving with ${overIms.join(' or ')} adds the NG-eCall tests. They follow RFC 8147, and are not ETSI TS 103 683.`
        }
        {...form.getInputProps('technologies')}
      >
        <Group mt={8}>
          {[...new Set([...catalogs.technologies, ...overIms])].map((name) => (
            <Checkbox key={name} value={name} label={name} />
          ))}
        </Group>
      </Checkbox.Group>
      {catalog.groups.map((group) => {
        const tests = catalog.tests.filter((test) => test.group === group.id);
        if (tests.length === 0) return null;
        return (
          <Stack key={group.id} gap={8}>
            <Checkbox label={groupName(group)} fw={600} {...box(tests.map(({ id }) => id))} />
            <SimpleGrid cols={{ base: 1, sm: 2 }} verticalSpacing={8} pl={32}>
              {tests.map(({ id, title }) => (
                <Checkbox key={id} size="xs" label={`${id}: ${title}`} {...box([id])} />
              ))}
            </SimpleGrid>
          </Stack>
        );
      })}
    </SettingsForm>
  );
}

export function Timers() {
  const { event, catalog } = useEvent();
  const { form, changed } = useSavedForm<Record<string, number>>(
    Object.fromEntries(catalog.timers.map(({ name, seconds }) => [name, event.timers[name] ?? seconds])),
  );
  if (catalog.timers.length === 0) return null;
  return (
    <SettingsForm
      title="Timers"
      about="In seconds, for simulators and judges. The defaults marked † are not confirmed against the standard that sets them."
      body={{ timers: changed as Record<string, number> }}
    >
      <SimpleGrid cols={{ base: 1, xs: 2, md: 3 }}>
        {catalog.timers.map(({ name, side, description, confirmed }) => (
          <NumberInput
            key={name}
            label={`${name}, ${side}${confirmed ? '' : ' †'}`}
            description={description}
            min={0}
            // Not by the form's path: a timer's name may hold a dot.
            value={form.values[name]}
            onChange={(seconds) => form.setValues({ [name]: seconds as number })}
          />
        ))}
      </SimpleGrid>
    </SettingsForm>
  );
}

const ACK_NAMES = { link: 'Link-layer (LL-ACK)', application: 'Application-layer (AL-ACK)' };

export function Acknowledgements() {
  const { form, changed } = useSavedForm(useEvent().event.acks);
  const { ackLimits } = useApi('getSimulatorOptions', {});
  return (
    <SettingsForm
      title="Acknowledgements"
      about="How many the simulated PSAP sends for an MSD. Each blocks the voice channel for 0.4 s, which counts in KPI 5. TS 26.267 asks for five of one type."
      body={{ acks: changed }}
    >
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        {(['link', 'application'] as const).map((type) => (
          <NumberInput
            key={type}
            label={ACK_NAMES[type]}
            description={`From ${ackLimits[type].min} to ${ackLimits[type].max}`}
            allowDecimal={false}
            clampBehavior="none"
            required
            {...ackLimits[type]}
            {...form.getInputProps(type)}
          />
        ))}
      </SimpleGrid>
    </SettingsForm>
  );
}
