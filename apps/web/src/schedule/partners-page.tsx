import { Badge, Checkbox, Group, NativeSelect, Text } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import type { DeviceListing, Partner } from '#contract';
import { api } from '../api/client';
import { useAll } from '../api/queries';
import { useMyDevices } from '../devices/use-my-devices';
import { useEvent } from '../event/context';
import { ActionButton } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { DialogButton, Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { Paged } from '../ui/paged';
import { useParam } from '../ui/use-param';
import { count, dotted, ownerOf } from '../ui/words';
import { PairForm, SlotSelect } from './placing-forms';
import { ProposalButtons } from './proposal-buttons';
import { hasResults, SessionRows } from './session-rows';

const STANDINGS = { proposed: 'Proposed', booked: 'Booked', tested: 'Tested' };

function ProposeForm({ mine, partner }: { mine: DeviceListing; partner: Partner }) {
  const { event, eventId } = useEvent();
  const [slotId, setSlotId] = useInputState(partner.freeSlotIds[0]);
  return (
    <Form
      submit="Send the proposal"
      done="The proposal is sent."
      onSubmit={() =>
        api.proposeSession({ eventId, body: { deviceIds: [mine.id, partner.device.id], slotId } })
      }
    >
      <SlotSelect
        slots={event.slots.filter(({ id }) => partner.freeSlotIds.includes(id))}
        data-autofocus
        value={slotId}
        onChange={setSlotId}
      />
      <Text size="sm">The slot is booked when your partner accepts.</Text>
    </Form>
  );
}

function PartnerRow({ mine, partner }: { mine: DeviceListing; partner: Partner }) {
  const { event, times } = useEvent();
  const { device, technologies, freeSlotIds, standing } = partner;
  const first = event.slots.find(({ id }) => id === freeSlotIds[0]);
  return (
    <Row
      title={device.name}
      about={dotted(
        ownerOf(device),
        technologies.join(', '),
        first
          ? `${count(freeSlotIds.length, 'free slot')}, from ${times.slot(first)}`
          : 'never free when you are',
      )}
    >
      {standing !== 'untested' && <Badge color="gray">{STANDINGS[standing]}</Badge>}
      {first && (
        <DialogButton
          label="Propose"
          title={`Propose a session to ${ownerOf(device)}`}
          button={{ size: 'xs' }}
        >
          <ProposeForm mine={mine} partner={partner} />
        </DialogButton>
      )}
    </Row>
  );
}

function Partners({ mine, all }: { mine: DeviceListing; all: boolean }) {
  const empty = (
    <Empty title="Nobody is left">
      Everyone who shares a test and a free slot with {mine.name} has a session with it.
    </Empty>
  );
  return (
    <Paged route="findPartners" request={{ deviceId: mine.id, query: { all } }} empty={empty}>
      {(partners) => (
        <Rows>
          {partners.map((partner) => (
            <PartnerRow key={partner.device.id} mine={mine} partner={partner} />
          ))}
        </Rows>
      )}
    </Paged>
  );
}

export function PartnersPage() {
  const { eventId, path } = useEvent();
  const devices = useMyDevices().filter((device) => device.ifsSubmitted && !device.withdrawn);
  const own = useAll('listSessions', { eventId, query: { mine: true } }).filter(
    (session) => session.kind === 'paired' && !hasResults(session),
  );
  const [deviceId, setDeviceId] = useParam('device');
  const [all, setAll] = useParam('all');
  const mine = devices.find(({ id }) => id === deviceId) ?? devices.at(0);
  const several = mine && (
    <DialogButton label="Propose with several IVS">
      <PairForm
        submit="Send the proposal"
        several
        book={({ ivsIds, psapId, slotId }) =>
          api.proposeSession({ eventId, body: { deviceIds: [...ivsIds, psapId], slotId } })
        }
      />
    </DialogButton>
  );
  return (
    <Page
      title="Find a partner"
      back={{ to: path('schedule'), label: 'Schedule' }}
      width={900}
      actions={several}
    >
      {own.length > 0 && (
        <Card title="Your own pairings">
          <SessionRows
            sessions={own}
            actions={(session) =>
              session.status === 'proposed' ? (
                <ProposalButtons session={session} />
              ) : (
                <ActionButton
                  size="xs"
                  label="Cancel the session"
                  confirm="Your partner loses this session too."
                  run={() => api.cancelSession({ sessionId: session.id })}
                />
              )
            }
          />
        </Card>
      )}
      {mine ? (
        <Card title={`Free and untested with ${mine.name}`}>
          <Group>
            {devices.length > 1 && (
              <NativeSelect
                aria-label="Your device"
                value={mine.id}
                onChange={(event) => setDeviceId(event.target.value)}
                data={devices.map(({ id, name }) => ({ value: id, label: name }))}
              />
            )}
            <Checkbox
              label="Also those already booked or tested"
              checked={all !== ''}
              onChange={(event) => setAll(event.target.checked ? 'yes' : '')}
            />
          </Group>
          <Partners mine={mine} all={all !== ''} />
        </Card>
      ) : (
        <Empty title="You have no device to pair">Register one under Devices, and submit its IFS form.</Empty>
      )}
    </Page>
  );
}
