import type { Delivery } from '@holdsize/transport';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BehaviorSubject, Subject } from 'rxjs';
import { handledInOrder, inGroups, onceStored } from './pipeline';

/** The pipeline of one connection, with each handler and each commit finished by the test. */
function bench() {
  const [arrived, busy] = [new Subject<Delivery>(), new BehaviorSubject(false)];
  const [begun, acked, pauses] = [[] as string[], [] as string[], [] as boolean[]];
  const [handlers, commits] = [[] as (() => void)[], [] as (() => void)[]];
  const storage = { busy, afterStored: (callback: () => void) => void commits.push(callback) };
  const handle = async ({ topic, ack }: Delivery) => {
    begun.push(topic);
    await new Promise<void>((done) => handlers.push(done));
    return ack;
  };
  const running = arrived
    .pipe(handledInOrder({ setPaused: (is) => pauses.push(is) }, handle, storage), inGroups(), onceStored(storage))
    .subscribe((ack) => ack());
  const send = (...topics: string[]) =>
    topics.forEach((topic) => arrived.next({ topic, ack: () => void acked.push(topic) } as Delivery));
  async function finishHandlers() {
    for (let i = 0; i < 200; i++) await handlers.shift()?.();
    await nextTurn();
    await nextTurn();
  }
  return { arrived, busy, begun, acked, pauses, commits, running, send, finishHandlers };
}

it('begins a message only when the one before it is done, and acknowledges a group after its commit', async () => {
  const { send, begun, acked, commits, finishHandlers } = bench();
  send('a', 'b', 'c');
  await nextTurn();
  expect(begun).toEqual(['a']);
  await finishHandlers();
  send('d');
  await finishHandlers();
  expect([begun.join(''), commits.length, acked]).toEqual(['abcd', 2, []]);
  commits[0]();
  expect(acked).toEqual(['a', 'b', 'c']);
  commits[1]();
  expect(acked).toEqual(['a', 'b', 'c', 'd']);
});

it('stops reading while messages wait for their handler, or the storage is busy', async () => {
  const { send, busy, pauses, finishHandlers } = bench();
  send(...'abcdefg');
  expect(pauses).toEqual([false]);
  send('h');
  expect(pauses).toEqual([false, true]);
  busy.next(true);
  await finishHandlers();
  expect(pauses).toEqual([false, true]);
  busy.next(false);
  expect(pauses).toEqual([false, true, false]);
});

it('reads on when the messages that waited are handled', async () => {
  const { send, pauses, finishHandlers } = bench();
  send(...'abcdefgh');
  await finishHandlers();
  expect(pauses).toEqual([false, true, false]);
});

it('ends once what had come is handled and stored', async () => {
  const { arrived, send, acked, commits, running, finishHandlers } = bench();
  send('a', 'b');
  arrived.complete();
  await finishHandlers();
  expect(running.closed).toBe(false);
  for (const commit of commits) commit();
  expect([running.closed, acked]).toEqual([true, ['a', 'b']]);
});
