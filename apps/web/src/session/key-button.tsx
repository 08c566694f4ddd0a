import { Button, type ButtonProps } from '@mantine/core';
import classes from './sheet.module.css';
import { useKeys, useKeysEnabled } from './use-keys';

export function KeyHint({ letter }: { letter: string }) {
  const [enabled] = useKeysEnabled();
  return (
    enabled && (
      <kbd className={classes.key} aria-hidden>
        {letter}
      </kbd>
    )
  );
}

/** A button that one key also presses. */
export function KeyButton({
  letter,
  onPress,
  ...button
}: ButtonProps & { letter: string; onPress: () => void }) {
  useKeys({ [letter.toLowerCase()]: !button.disabled && onPress }, { once: true });
  return (
    <Button
      variant="default"
      {...button}
      onClick={onPress}
      aria-keyshortcuts={letter}
      rightSection={<KeyHint letter={letter} />}
    />
  );
}
