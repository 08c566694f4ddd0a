import { useLocalStorage, useWindowEvent } from '@mantine/hooks';

/** A key that comes again sooner than this has bounced. */
const BOUNCE_MS = 130;

/** Speech input sets off single keys by accident, so they can be switched off (WCAG 2.1.4). */
export const useKeysEnabled = () =>
  useLocalStorage({ key: 'keys', defaultValue: true, getInitialValueInEffect: false });

let acted: { key: string; at: number } | undefined;

// On the window and first, so that the rest of a press is not typed into the dialog that it opened either.
addEventListener(
  'keydown',
  (event) => {
    if (acted?.key === event.key && (event.repeat || event.timeStamp - acted.at <= BOUNCE_MS)) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else acted = undefined;
  },
  true,
);

/** Single keys. Not while typing or in a dialog, and once however long the key is held. With `once`, also if it bounces. */
export function useKeys(
  actions: Record<string, (() => void) | undefined | false>,
  { once = false } = {},
): void {
  const [enabled] = useKeysEnabled();
  useWindowEvent('keydown', (event) => {
    const action = actions[event.key?.toLowerCase()];
    if (!enabled || !action || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    const typing = (event.target as Element).closest(
      'input:not([type=radio], [type=checkbox]), textarea, select',
    );
    if (typing || document.querySelector('[role=dialog], [role=menu]')) return;
    event.preventDefault();
    if (once) acted = { key: event.key, at: event.timeStamp };
    action();
  });
}
