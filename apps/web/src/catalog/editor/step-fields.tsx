import { Button, Checkbox, Fieldset, Group, NativeSelect, Stack, Textarea } from '@mantine/core';
import { SMALL } from '../../ui/action-button';
import { newStep, type StepDraft } from './draft';
import { WordFields } from './kit-fields';
import type { Vocabulary } from './vocabulary';

const TYPES = [
  { value: 'stimulus', label: 'Stimulus: do something' },
  { value: 'verify', label: 'Verify: a failure gives NO' },
  { value: 'check', label: 'Check: a failure is a finding' },
];

const SIDES = ['IVS', 'PSAP', { value: 'both', label: 'Both sides' }];

interface Props {
  steps: StepDraft[];
  vocabulary?: Vocabulary;
  onChange: (steps: StepDraft[]) => void;
}

function Step({ index, steps, vocabulary, onChange }: Props & { index: number }) {
  const step = steps[index];
  const set = (change: Partial<StepDraft>) => onChange(steps.with(index, { ...step, ...change }));
  const swap = (other: number) => onChange(steps.with(index, steps[other]).with(other, step));
  // What repeated from this step repeats from the one that takes its place.
  const remove = () =>
    onChange(
      steps
        .toSpliced(index, 1)
        .map((of) => (of.repeatFrom === step.key ? { ...of, repeatFrom: steps[index + 1]?.key ?? '' } : of)),
    );
  const targets = steps
    .map(({ key }, place) => ({ value: key, label: `From step ${place + 1}` }))
    .filter(({ value }, place) => place < index || value === step.repeatFrom);
  return (
    <Fieldset legend={`Step ${index + 1}`} miw={0} p="sm">
      <Stack gap="xs">
        <Textarea
          label="Text"
          autosize
          value={step.text}
          onChange={({ target }) => set({ text: target.value })}
        />
        <Group gap="xs" align="flex-end">
          <NativeSelect
            size="xs"
            w={200}
            label="Type"
            data={TYPES}
            value={step.type}
            onChange={({ target }) => set({ type: target.value as StepDraft['type'] })}
          />
          <NativeSelect
            size="xs"
            w={130}
            label="Side"
            data={SIDES}
            value={step.side}
            onChange={({ target }) => set({ side: target.value as StepDraft['side'] })}
          />
          {step.type === 'stimulus' && targets.length > 0 && (
            <NativeSelect
              size="xs"
              w={130}
              label="Repeat"
              data={[{ value: '', label: 'No' }, ...targets]}
              value={step.repeatFrom}
              onChange={({ target }) => set({ repeatFrom: target.value })}
            />
          )}
          {step.type === 'check' && (
            <Checkbox
              size="xs"
              mb={6}
              label="Decisive: a failure gives NO"
              checked={step.decisive}
              onChange={({ target }) => set({ decisive: target.checked })}
            />
          )}
        </Group>
        {vocabulary && step.type === 'stimulus' && (
          <Group gap="xs">
            <WordFields
              label="The simulator's action"
              verb="do"
              words={vocabulary.actions}
              value={step.action}
              onChange={(action) => set({ action })}
            />
          </Group>
        )}
        {vocabulary &&
          step.type !== 'stimulus' &&
          [...step.expects, null].map((observation, place) => (
            <Group key={place} gap="xs">
              <WordFields
                label={place === 0 ? "The simulator's observation" : 'And also'}
                verb="see"
                words={vocabulary.observations}
                value={observation}
                onChange={(next) =>
                  set({ expects: step.expects.toSpliced(place, 1, ...(next ? [next] : [])) })
                }
              />
            </Group>
          ))}
        <Group gap={0}>
          <Button {...SMALL} disabled={index === 0} onClick={() => swap(index - 1)}>
            Up
          </Button>
          <Button {...SMALL} disabled={index === steps.length - 1} onClick={() => swap(index + 1)}>
            Down
          </Button>
          <Button {...SMALL} onClick={() => onChange(steps.toSpliced(index + 1, 0, newStep('verify')))}>
            Add a step below
          </Button>
          {/* The second click of a double one would land on the next step's button. */}
          <Button
            {...SMALL}
            color="red"
            disabled={steps.length === 1}
            onClick={({ detail }) => detail < 2 && remove()}
          >
            Remove
          </Button>
        </Group>
      </Stack>
    </Fieldset>
  );
}

export function StepFields(props: Props) {
  return props.steps.map(({ key }, index) => <Step key={key} index={index} {...props} />);
}
