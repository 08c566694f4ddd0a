import { useLocalStorage, useWindowEvent } from '@mantine/hooks';

/** Speech input sets off single keys by accident, so they can be switched off (WCAG 2.1.4). */
export const useKeysEnabled = () =>
  useLocalStorage({ key: 'keys', defaultValue: true, getInitialValueInEffect: false });

/** Single keys. Not while typing or in a dialog, and once however long the key is held. */
export function useKeys(actions: Record<string, (() => void) | undefined | false>): void {
  const [enabled] = useKeysEnabled();
  useWindowEvent('keydown', (event) => {
    const action = actions[event.key?.toLowerCase()];
    if (!enabled || !action || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    const typing = (event.target as Element).closest(
      'input:not([type=radio], [type=checkbox]), textarea, select',
    );
    if (typing || document.querySelector('[role=dialog], [role=menu]')) return;
    event.preventDefault();
    action();
  });
}
