import { useForm } from '@mantine/form';
import { useEffect, useEffectEvent, useRef } from 'react';

const differing = <Values extends object>(values: Values, from: Values) =>
  Object.fromEntries(
    Object.entries(values).filter(
      ([field, value]) => JSON.stringify(value) !== JSON.stringify(from[field as keyof Values]),
    ),
  ) as Partial<Values>;

/**
 * A form over stored values. A field follows what a colleague saves, and `changed` holds only what was
 * typed here, so that saving one field never puts back another's old value.
 */
export function useSavedForm<Values extends Record<string, unknown>>(saved: Values) {
  const form = useForm({ initialValues: saved });
  const followed = useRef(saved);
  const follow = useEffectEvent(() => {
    const news = differing(saved, followed.current);
    followed.current = saved;
    if (Object.keys(news).length > 0) form.setValues(news);
  });
  useEffect(() => follow(), [saved]);
  return { form, changed: differing(form.values, saved) };
}
