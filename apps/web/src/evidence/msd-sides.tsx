import { Radio, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import type { MsdComparisonView } from '#contract';
import { useEvent } from '../event/context';
import { changeSession } from '../session/consent';
import { useSession } from '../session/context';
import { Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { dotted } from '../ui/words';
import { useIsOurs, WithdrawButton, Withdrawn } from './withdrawal';

export const SIDES = ['sent', 'received'] as const;
type Side = (typeof SIDES)[number];

const TITLES = { sent: 'Sent', received: 'Received' };
const NONE = 'none';

/** What tells one MSD from the next. */
function nameOf(msd: MsdComparisonView, side: Side) {
  const field = (name: string) => msd.fields.find(({ path }) => path === name)?.[side];
  const number = field('messageIdentifier');
  return `${TITLES[side]}: ${dotted(number && `message ${number}`, field('timestamp')) || 'unreadable'}`;
}

/** Who pasted each side of a comparison. */
export function Sides({ msd }: { msd: MsdComparisonView }) {
  const { times } = useEvent();
  const sessionId = useSession().id;
  const isOurs = useIsOurs();
  return (
    <Rows>
      {SIDES.map((side) => {
        const paste = msd[side];
        return (
          paste && (
            <Row
              key={paste.id}
              title={msd.withdrawnAt ? <s>{nameOf(msd, side)}</s> : nameOf(msd, side)}
              about={
                <>
                  {dotted(paste.author, times.moment(paste.at))}
                  <Withdrawn note={msd} />
                </>
              }
            >
              {!msd.withdrawnAt && isOurs(paste) && (
                <WithdrawButton
                  what={`the MSD ${side}`}
                  run={(body) => changeSession('withdrawMsd', { sessionId, msdId: paste.id, body })}
                >
                  It leaves the comparison and the report, and stays on record.
                </WithdrawButton>
              )}
            </Row>
          )
        );
      })}
    </Rows>
  );
}

/** Offers every MSD of the other side in the session, wherever it was pasted. */
export function PairForm({ msd, among }: { msd: MsdComparisonView; among: MsdComparisonView[] }) {
  const { times } = useEvent();
  const sessionId = useSession().id;
  const [own, other] = msd.sent ? SIDES : SIDES.toReversed();
  const current = msd[other]?.id ?? NONE;
  const [chosen, choose] = useState(current);
  function save() {
    const ids = { [own]: msd[own]!.id, [other]: chosen === NONE ? current : chosen };
    const body = { sentId: ids.sent, receivedId: ids.received };
    return changeSession(chosen === NONE ? 'separateMsds' : 'pairMsds', { sessionId, body });
  }
  return (
    <Form submit="Save" disabled={chosen === current} onSubmit={save}>
      <Text size="sm" fw={550}>
        {nameOf(msd, own)}
      </Text>
      <Radio.Group label={`Which MSD ${other} belongs to it?`} value={chosen} onChange={choose}>
        <Stack gap="xs" mt="xs">
          {among.map((of) => {
            const paste = of[other];
            return (
              paste && (
                <Radio
                  key={paste.id}
                  value={paste.id}
                  label={nameOf(of, other)}
                  description={dotted(
                    paste.testId,
                    paste.technology,
                    paste.author,
                    times.moment(paste.at),
                    of[own] && of.id !== msd.id && 'now in another pair',
                  )}
                />
              )
            );
          })}
          <Radio value={NONE} label="None of these" />
        </Stack>
      </Radio.Group>
    </Form>
  );
}
