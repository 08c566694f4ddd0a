import { Badge } from '@mantine/core';
import type { SipPsap } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { ActionButton, SMALL } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { Row, Rows } from '../ui/lists';
import { Card } from '../ui/page';
import { Paged } from '../ui/paged';
import { dotted } from '../ui/words';

function PsapRow({ psap: { deviceId, name, company, address, testPsap } }: { psap: SipPsap }) {
  const run = () => api.markTestPsap({ deviceId, body: { testPsap: !testPsap, address } });
  return (
    <Row title={name} about={dotted(company, address)}>
      {testPsap && <Badge color="green">Test PSAP</Badge>}
      <ActionButton
        {...SMALL}
        key={String(testPsap)}
        label={testPsap ? 'Take the mark off' : 'Mark as a test PSAP'}
        confirm={
          testPsap
            ? undefined
            : `The simulated IVS will send urn:service:sos calls to ${address}. Mark it only if you know that nothing there passes them on to an emergency service.`
        }
        run={run}
      />
    </Row>
  );
}

export function TestPsaps() {
  const { eventId } = useEvent();
  return (
    <Card
      title="Test PSAPs"
      about="The simulated IVS sends an NG-eCall's service URN only to these, and calls any other PSAP by its ordinary address. A mark goes when the address changes."
    >
      <Paged
        route="listSipPsaps"
        request={{ eventId }}
        empty={<Empty title="No PSAP has a SIP address">Its vendor enters it in the device's details.</Empty>}
      >
        {(psaps) => (
          <Rows>
            {psaps.map((psap) => (
              <PsapRow key={psap.deviceId} psap={psap} />
            ))}
          </Rows>
        )}
      </Paged>
    </Card>
  );
}
