import { useSessionStorage } from '@mantine/hooks';
import type { ChangeEvent } from 'react';

/** A field's text, which outlives its dialog and its tab until `forget`. Signing out clears it. */
export function useTyped(...place: (string | number)[]) {
  const [value, set, forget] = useSessionStorage({
    key: `typed:${place.join(' ')}`,
    defaultValue: '',
    getInitialValueInEffect: false,
  });
  const onChange = (event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => set(event.target.value);
  return { text: value, field: { value, onChange }, forget };
}
