import { Button, Group, NumberInput, SimpleGrid, TagsInput, TextInput } from '@mantine/core';
import { useEvent } from '../event/context';
import { slotsByDay } from '../event/time';
import { SMALL } from '../ui/action-button';
import { useSavedForm } from '../ui/use-saved-form';
import { count } from '../ui/words';
import { SettingsForm } from './settings-form';

export function Hours() {
  const { event, times } = useEvent();
  const { form, changed } = useSavedForm({ day: event.day, testBeds: event.testBeds });
  const [firstDay = []] = slotsByDay(event.slots, times.zone).values();
  const about = `${count(event.slots.length, 'slot')} in all. Each day: ${firstDay.map(times.hours).join(', ')} (${times.zone}).`;
  const time = (label: string, field: string) => (
    <TextInput label={label} type="time" required {...form.getInputProps(field)} />
  );
  return (
    <SettingsForm title="Hours and test beds" about={about} body={changed}>
      <SimpleGrid cols={{ base: 2, xs: 3 }}>
        {time('Opens', 'day.opens')}
        {time('Closes', 'day.closes')}
        <NumberInput
          label="Minutes a slot"
          min={15}
          max={720}
          allowDecimal={false}
          required
          {...form.getInputProps('day.slotMinutes')}
        />
      </SimpleGrid>
      {form.values.day.breaks.map((_, index) => (
        <SimpleGrid key={index} cols={{ base: 2, xs: 3 }} role="group" aria-label={`Break ${index + 1}`}>
          {time('Break from', `day.breaks.${index}.from`)}
          {time('Break to', `day.breaks.${index}.to`)}
          <Group gap={4} wrap="nowrap" align="flex-end" miw={230}>
            <TextInput label="Called" flex={1} {...form.getInputProps(`day.breaks.${index}.label`)} />
            <Button
              variant="subtle"
              color="red"
              px="xs"
              onClick={() => form.removeListItem('day.breaks', index)}
            >
              Remove
            </Button>
          </Group>
        </SimpleGrid>
      ))}
      <Button
        {...SMALL}
        w="fit-content"
        onClick={() => form.insertListItem('day.breaks', { from: '', to: '', label: 'Break' })}
      >
        Add a break
      </Button>
      <TagsInput
        label="Test beds"
        description="Type a name and press Enter. With none, a slot holds any number of sessions."
        {...form.getInputProps('testBeds')}
      />
    </SettingsForm>
  );
}
