import { Button, Group, Modal, Text } from '@mantine/core';
import { useEffect } from 'react';
import { useStore } from '../api/store';
import { question } from './consent';

const decline = () => question.get()?.answer(false);

/** The question of `changeSession`. It opens above the dialog that the change may have come from. */
export function ConsentDialog() {
  const asked = useStore(question);
  useEffect(() => decline, []);
  return (
    <Modal
      opened={asked !== null}
      onClose={decline}
      title="Change what has been approved?"
      zIndex={250}
      closeOnClickOutside={false}
      transitionProps={{ duration: 0 }}
    >
      <Text size="sm">{asked?.message} Whoever loses theirs is told, and has to give it again.</Text>
      <Group justify="flex-end" gap="xs" mt="md">
        <Button variant="default" data-autofocus onClick={decline}>
          Leave it as it is
        </Button>
        <Button color="red" onClick={() => asked?.answer(true)}>
          Change it and withdraw
        </Button>
      </Group>
    </Modal>
  );
}
