import { Network } from '#endpoints';
import { Link } from '../src/line/link';
import { closer, openBoard, until } from './support';

const keep = closer();

test("every call's audio leaves at the start of the tick after it was made, before any work", async () => {
  const board = keep(await openBoard());
  const network = new Network();
  const log = [];
  let ticks = 0;
  network.attach('desk', {
    incoming(_, leg) {
      leg.answer();
      const process = (_, output) => log.push(`made ${output.fill(ticks)[0]}`);
      return { signal: () => undefined, process };
    },
  });
  for (let n = 0; n < 2; n++) {
    const link = new Link(board);
    link.attach({
      media: { send: (frame) => log.push(`sent ${frame[0]} in ${ticks + 1}`), receive: () => undefined },
    });
    network.dial({ from: 'IVS', caller: 'ivs', called: 'desk', service: 'ecall' }, link);
  }
  board.add({ close: () => undefined, tick: () => (ticks++, network.tick()) });
  await until(() => ticks >= 2);
  expect(log.slice(0, 6)).toEqual(['made 1', 'made 1', 'sent 1 in 2', 'sent 1 in 2', 'made 2', 'made 2']);
});
