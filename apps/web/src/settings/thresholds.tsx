import { Button, Checkbox, Fieldset, Group, NumberInput, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useEvent } from '../event/context';
import { SMALL } from '../ui/action-button';
import { useSavedForm } from '../ui/use-saved-form';
import { SettingsForm } from './settings-form';

const LEVELS = { highQuality: 'High Quality', standard: 'Standard', basic: 'Basic' };

export function Thresholds() {
  const { event, catalog } = useEvent();
  const { form, changed } = useSavedForm({ kpiThresholds: event.kpiThresholds });
  if (catalog.kpis.length === 0) return null;
  return (
    <SettingsForm
      title="National KPI thresholds"
      about="Graded beside the standard's, never in their place."
      body={changed}
    >
      {form.values.kpiThresholds.map((set, index) => (
        <Fieldset key={index} aria-label={`Threshold set ${index + 1}`}>
          <Stack gap="sm">
            <Group align="flex-end" gap={4}>
              <TextInput
                label="Country or name"
                required
                flex={1}
                {...form.getInputProps(`kpiThresholds.${index}.name`)}
              />
              <Button
                variant="subtle"
                color="red"
                px="xs"
                onClick={() => form.removeListItem('kpiThresholds', index)}
              >
                Remove
              </Button>
            </Group>
            {catalog.kpis.map(({ kpi, title, unit, thresholds }) => (
              <Stack key={kpi} gap={4}>
                <Checkbox
                  label={`KPI ${kpi}: ${title}`}
                  checked={set.kpis[kpi] !== undefined}
                  onChange={({ target }) =>
                    form.setFieldValue(`kpiThresholds.${index}.kpis`, {
                      ...set.kpis,
                      [kpi]: target.checked ? { ...thresholds } : undefined,
                    })
                  }
                />
                {set.kpis[kpi] && (
                  <SimpleGrid cols={3} pl={32} spacing="xs">
                    {Object.entries(LEVELS).map(([level, label]) => (
                      <NumberInput
                        key={level}
                        size="xs"
                        label={`${label}, ${unit}`}
                        min={0}
                        {...form.getInputProps(`kpiThresholds.${index}.kpis.${kpi}.${level}`)}
                      />
                    ))}
                  </SimpleGrid>
                )}
              </Stack>
            ))}
          </Stack>
        </Fieldset>
      ))}
      <Button
        {...SMALL}
        w="fit-content"
        onClick={() => form.insertListItem('kpiThresholds', { name: '', kpis: {} })}
      >
        Add a set of thresholds
      </Button>
    </SettingsForm>
  );
}
