import { TextInput } from '@mantine/core';
import type { RunAction } from '#contract';
import { useDraft } from '../evidence/use-draft';
import { Dialog, Form } from '../ui/form';
import type { Projection } from './entries';
import type { TestAddress } from './run-cache';
import { record } from './use-run';

/** An action that waits for its reason. */
export interface Question {
  seen: Projection;
  action: RunAction;
}

const WORDING = {
  NO: {
    title: 'This fails the test',
    label: 'What did you see?',
    submit: 'Record the failure',
    color: 'red',
  },
  NA: {
    title: 'Close as not applicable',
    label: 'Why does it not apply?',
    submit: 'Record NA',
    color: undefined,
  },
  OT: { title: 'Close as out of time', label: 'Note, if any', submit: 'Record OT', color: undefined },
};

const verdictOf = ({ action }: Question) => (action.type === 'close' ? action.verdict : 'NO');

function ReasonForm({ address, question }: { address: TestAddress; question: Question }) {
  const { seen, action } = question;
  const about = action.type === 'step' ? action.step : verdictOf(question);
  const [text, setText] = useDraft(`reason ${seen.attempt} ${about}`, address);
  const { label, submit, color } = WORDING[verdictOf(question)];
  const reason = text.trim();
  function send() {
    if (action.type === 'close') record(address, seen, { ...action, reason });
    else record(address, seen, action, reason);
    setText('');
  }
  return (
    <Form
      local
      submit={submit}
      color={color}
      onSubmit={send}
      disabled={!reason && verdictOf(question) !== 'OT'}
    >
      <TextInput
        label={label}
        value={text}
        onChange={(event) => setText(event.target.value)}
        maxLength={5000}
        size="md"
        autoFocus
        data-autofocus
      />
    </Form>
  );
}

export function ReasonDialog({
  address,
  question,
  onClose,
}: {
  address: TestAddress;
  question: Question | null;
  onClose: () => void;
}) {
  return (
    <Dialog
      opened={question !== null}
      onClose={onClose}
      title={question ? WORDING[verdictOf(question)].title : ''}
    >
      {question && <ReasonForm address={address} question={question} />}
    </Dialog>
  );
}
