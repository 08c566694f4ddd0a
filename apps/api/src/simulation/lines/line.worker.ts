import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '#errors';
import { LineTest, type LineTestOrder, prepareForRealTime, Switchboard } from '#sip';
import type { LineConfig } from '../../platform/line-config';
import type { FromThread, TestNews, ToThread } from './messages';

const STATUS_MS = 5000;

const post = (message: FromThread): void => parentPort?.postMessage(message);
const notice = (text: string): void => post({ type: 'notice', text });

interface Playing {
  test: LineTest;
  position: number;
}

function play(board: Switchboard, order: LineTestOrder, tell: (news: TestNews) => void): Playing {
  let count = 0;
  const playing: Playing = {
    position: 0,
    test: new LineTest(board, order, {
      onEntry: (entry) => tell({ type: 'entry', entry, position: playing.position }),
      onQuestion: (question) => tell({ type: 'question', question, position: playing.position }),
      onRecord: (record) => tell({ type: 'record', record }),
      onCall: (call) => tell({ type: 'call', call }),
      onEvent: ({ type }) => {
        if (type === 'DIAL' || type === 'CLEAR')
          tell({ type: 'calls', count: (count += type === 'DIAL' ? 1 : -1) });
      },
    }),
  };
  return playing;
}

/** The order, without its service URN where that would pass a trunk or an outbound proxy. */
async function straightOnly(board: Switchboard, order: LineTestOrder, test: number): Promise<LineTestOrder> {
  try {
    await board.agent.check({ to: order.to ?? '', serviceUrn: 'urn:service:sos.ecall' });
    return order;
  } catch (error) {
    post({ type: 'no-urn', why: messageOf(error), test });
    return { ...order, emergencyUrn: false };
  }
}

function serve(board: Switchboard): void {
  const tests = new Map<number, Playing>();
  /** The commands for tests whose address is still being looked up. */
  const held = new Map<number, ToThread[]>();
  parentPort?.on('message', (message: ToThread) => {
    if (message.type === 'close') return obey(message);
    const { test } = message;
    if (message.type === 'start' && message.order.emergencyUrn) {
      held.set(test, []);
      void straightOnly(board, message.order, test).then((order) => {
        const later = held.get(test) ?? [];
        held.delete(test);
        [{ ...message, order }, ...later].forEach(obey);
      });
    } else if (held.has(test)) held.get(test)?.push(message);
    else obey(message);
  });

  function obey(message: ToThread): void {
    if (message.type === 'close') return void board.close().finally(() => process.exit());
    const { test: id } = message;
    const tell = (news: TestNews): void => post({ ...news, test: id });
    const closed = (error?: unknown): void => {
      tests.delete(id);
      tell({ type: 'closed', error: error instanceof Error ? error.stack : undefined });
    };
    const playing = tests.get(id);
    try {
      if (message.type === 'start') {
        const started = play(board, message.order, tell);
        tests.set(id, started);
        started.test.closed.then(closed, closed);
      } else if (!playing) return;
      else if (message.type === 'allow') playing.test.allowed = message.allowed;
      else if (message.type === 'stop') playing.test.close();
      else {
        playing.position++;
        playing.test.accept(message.entry);
      }
    } catch (error) {
      if (playing) playing.test.close(error);
      else closed(error);
    }
  }

  const report = (): void =>
    post({ type: 'status', address: board.agent.address, trouble: board.agent.trouble });
  report();
  setInterval(report, STATUS_MS);
  // A trunk that is down must not keep the service from starting.
  board.agent.register().then(report, (error: unknown) => notice(messageOf(error)));
}

prepareForRealTime();
Switchboard.open({ ...(workerData as LineConfig), onNotice: notice }).then(serve, (error: unknown) =>
  post({ type: 'refused', message: messageOf(error) }),
);
