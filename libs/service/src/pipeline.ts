import type { Connection, Delivery } from '@holdsize/transport';
import { setImmediate as endOfTurn } from 'node:timers/promises';
import {
  audit,
  BehaviorSubject,
  buffer,
  combineLatest,
  concatMap,
  connect,
  defer,
  distinctUntilChanged,
  finalize,
  from,
  map,
  mergeMap,
  Observable,
  of,
  type OperatorFunction,
  tap,
} from 'rxjs';

export type Ack = Delivery['ack'];

/** Where the handlers put their work. */
export interface Storage {
  /** Calls back once all that was written so far would survive a crash. */
  afterStored(callback: () => void): void;
  /** True while more messages would only pile up in memory. It gives its value at once. */
  busy?: Observable<boolean>;
}

/** With this many unhandled messages, the rest wait in the socket and then at the broker until those are done. */
const MOST_WAITING = 8;

/** Handles one connection's messages one at a time, in order, and stops reading while they or the storage lag. */
export function handledInOrder(
  connection: Pick<Connection, 'setPaused'>,
  handle: (delivery: Delivery) => Promise<Ack>,
  { busy = of(false) }: Storage,
): OperatorFunction<Delivery, Ack> {
  return (arrived) =>
    defer(() => {
      const lagging = new BehaviorSubject(false);
      let waiting = 0;
      const backPressure = combineLatest([lagging, busy])
        .pipe(
          map(([isLagging, isBusy]) => isLagging || isBusy),
          distinctUntilChanged(),
        )
        .subscribe((isPaused) => connection.setPaused(isPaused));
      return arrived.pipe(
        tap(() => ++waiting === MOST_WAITING && lagging.next(true)),
        concatMap(handle),
        tap(() => --waiting === 0 && lagging.value && lagging.next(false)),
        finalize(() => backPressure.unsubscribe()),
      );
    });
}

/** Gathers what all the connections had handled in one turn of the event loop. */
export const inGroups = (): OperatorFunction<Ack, Ack[]> =>
  connect((handled) => handled.pipe(buffer(handled.pipe(audit(() => endOfTurn())))));

/** Lets each group's acknowledgements through once its commit is on disk. Groups that wait share that commit. */
export const onceStored = (storage: Storage): OperatorFunction<Ack[], Ack> =>
  mergeMap((group) => new Observable<Ack>((out) => storage.afterStored(() => from(group).subscribe(out))));
