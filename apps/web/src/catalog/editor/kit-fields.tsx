import { NativeSelect, NumberInput } from '@mantine/core';
import type { Setting, Settings, SettingValue, Words } from './vocabulary';

const nameOf = (value: SettingValue) => (typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value));

export function SettingFields({
  settings,
  values,
  onChange,
}: {
  settings: Setting[];
  values: Settings;
  onChange: (values: Settings) => void;
}) {
  return settings.map(({ name, required, options }) => {
    const value = values[name];
    const set = (next: SettingValue | undefined) =>
      onChange(
        Object.fromEntries(Object.entries({ ...values, [name]: next }).filter(([, of]) => of !== undefined)),
      );
    if (!options) {
      return (
        <NumberInput
          key={name}
          size="xs"
          w={130}
          label={name}
          value={value === undefined ? '' : String(value)}
          onChange={(typed) => set(typed === '' ? undefined : Number(typed))}
        />
      );
    }
    const offered = value === undefined || options.includes(value) ? options : [...options, value];
    return (
      <NativeSelect
        key={name}
        size="xs"
        w={130}
        label={name}
        value={String(offered.findIndex((of) => of === value))}
        data={[
          { value: '-1', label: required ? 'Choose' : 'Default' },
          ...offered.map((of, index) => ({ value: String(index), label: nameOf(of) })),
        ]}
        onChange={({ target }) => set(offered[Number(target.value)])}
      />
    );
  });
}

/** One action or observation with its settings. One that the kit does not know stays until another is chosen. */
export function WordFields({
  label,
  verb,
  words,
  value,
  onChange,
}: {
  label: string;
  verb: 'do' | 'see';
  words: Words;
  value: Settings | null;
  onChange: (value: Settings | null) => void;
}) {
  const word = String(value?.[verb] ?? '');
  function choose(next: string) {
    const required = words.get(next)?.filter((setting) => setting.required) ?? [];
    const firsts = required.map(({ name, options }): [string, SettingValue] => [name, options?.[0] ?? 0]);
    onChange(next ? { [verb]: next, ...Object.fromEntries(firsts) } : null);
  }
  return (
    <>
      <NativeSelect
        size="xs"
        w={200}
        label={label}
        value={word}
        data={[
          { value: '', label: 'None' },
          ...(word && !words.has(word) ? [{ value: word, label: `${word} (unknown to the kit)` }] : []),
          ...words.keys(),
        ]}
        onChange={({ target }) => choose(target.value)}
      />
      {value && <SettingFields settings={words.get(word) ?? []} values={value} onChange={onChange} />}
    </>
  );
}
