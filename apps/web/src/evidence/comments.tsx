import { Button, Group, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { newKey } from '../api/client';
import { queryOfAll } from '../api/queries';
import { useEvent } from '../event/context';
import { post, useUnsent } from '../outbox/outbox';
import { NotSentYet } from '../outbox/unsent';
import { changeSession } from '../session/consent';
import { useSession } from '../session/context';
import { useWritable } from '../session/lock';
import { Row, Rows } from '../ui/lists';
import { notifyProblem } from '../ui/problem';
import { useAction } from '../ui/use-action';
import { dotted } from '../ui/words';
import { isAbout, placeOf, type TestFilter } from './about';
import { useDraft } from './use-draft';
import { useIsOurs, WithdrawButton, Withdrawn } from './withdrawal';

const asWritten = (text: string) => (
  <Text span size="sm" style={{ whiteSpace: 'pre-wrap' }}>
    {text}
  </Text>
);

/** It does not wait for the list, so that a comment can be written without the network. */
export function Comments({ about = {} }: { about?: TestFilter }) {
  const { times } = useEvent();
  const sessionId = useSession().id;
  const writable = useWritable();
  const comments =
    useQuery(queryOfAll('listComments', { sessionId, query: { all: true } })).data?.filter((comment) =>
      isAbout(comment, about),
    ) ?? [];
  const unsent = useUnsent('addComment', sessionId)
    .map(({ body }) => body)
    .filter((comment) => isAbout(comment, about));
  const [text, setText] = useDraft('comment', about);
  const isOurs = useIsOurs();
  const add = useAction(
    () => {
      post(
        { route: 'addComment', request: { sessionId, body: { key: newKey(), text, ...about } } },
        `Comment: ${text}`,
      );
      setText('');
    },
    { local: true, onError: notifyProblem },
  );
  return (
    <>
      {comments.length + unsent.length > 0 && (
        <Rows>
          {comments.map((comment) => (
            <Row
              key={comment.id}
              title={comment.withdrawnAt ? <s>{asWritten(comment.text)}</s> : asWritten(comment.text)}
              about={
                <>
                  {dotted(comment.author, placeOf(comment, about), times.moment(comment.at))}
                  <Withdrawn note={comment} />
                </>
              }
            >
              {!comment.withdrawnAt && isOurs(comment) && (
                <WithdrawButton
                  what="the comment"
                  run={(body) => changeSession('withdrawComment', { sessionId, commentId: comment.id, body })}
                >
                  It leaves the report, and stays on record here.
                </WithdrawButton>
              )}
            </Row>
          ))}
          {unsent.map((comment) => (
            <Row key={comment.key} title={asWritten(comment.text)}>
              <NotSentYet />
            </Row>
          ))}
        </Rows>
      )}
      <form
        onSubmit={(event) => {
          event.preventDefault();
          add.start();
        }}
      >
        <Group gap="xs" wrap="nowrap">
          <TextInput
            aria-label="Comment"
            placeholder="It goes into the report"
            flex={1}
            maxLength={5000}
            value={text}
            onChange={(event) => setText(event.target.value)}
            disabled={!writable}
          />
          <Button type="submit" variant="default" disabled={!writable || !text.trim()}>
            Add
          </Button>
        </Group>
      </form>
    </>
  );
}
