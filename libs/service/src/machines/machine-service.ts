import { type MachineRules, UserError } from '@holdsize/contract';
import { Database, GroupCommit } from '@holdsize/store';
import { join } from 'node:path';
import { Counter } from 'prom-client';
import type { RunningService, ServiceContext } from '../context';
import { ShopEdits } from '../edits/shop-edits';
import { firstFault, startMicroservice } from '../microservice';
import { findStanding } from '../upgrade/standing';
import { MachineStream } from './machine-stream';
import { MachineController } from './machine.controller';
import { rehearse } from './rehearse';
import { SavedState } from './saved-state';
import { MACHINE_MIGRATIONS } from './tables';

/** A thread that stood still this long may have a backlog waiting, like one that was disconnected. */
const STALL_MS = 2000;

/** Refuses to leave a machine's counts and models behind in this folder while another instance starts it cold. */
function checkNoneMoved(database: Database, { config, ownMachines, instance }: ServiceContext): void {
  const own = new Set(ownMachines.map(({ id }) => id));
  const kept = new Set(database.all<{ machine: string }>('SELECT machine FROM snapshot').map(({ machine }) => machine));
  const moved = config.machines.find(({ id }) => kept.has(id) && !own.has(id));
  if (!moved) return;
  throw new UserError(
    `${database.file} holds the state of ${moved.id}, which now falls to another instance. Keep it here with ` +
      `"instance: ${instance.index}" on that machine, or take it along with "holdsize move-machine"`,
  );
}

/** Runs a service's rules for each of its machines, as a Nest microservice with one RxJS stream per machine. */
export async function startMachineService<State>(
  context: ServiceContext,
  rules: MachineRules<State>,
): Promise<RunningService> {
  const database = new Database(join(context.dataDir, `${context.name}.db`), { migrations: MACHINE_MIGRATIONS });
  checkNoneMoved(database, context);
  const commits = new GroupCommit(database, 100);
  const unrecorded = context.ownMachines.map(({ id }) => id).filter((id) => new SavedState(commits, id).lacksOutputs);
  const standing = await findStanding(context, database, unrecorded);

  const help = 'Messages taken from the broker';
  const taken = new Counter({ name: 'holdsize_messages_total', help, registers: [context.metrics] });
  let awakeAt = Infinity;
  const noticeStall = (): void => {
    const now = performance.now();
    if (now - awakeAt > STALL_MS) for (const stream of streams) stream.expectBacklog();
    awakeAt = now;
  };
  const beforeEach = (): void => {
    noticeStall();
    taken.inc();
  };
  const streams = context.ownMachines.map((machine) => {
    const stream = new MachineStream(context, commits, rules, machine, beforeEach);
    stream.machine.start(standing.get(machine.id));
    return stream;
  });
  const shopEdits = new ShopEdits(context, commits);
  commits.commit();
  if (context.ownMachines.length) rehearse(rules, context.ownMachines[0]);

  const heartbeat = setInterval(noticeStall, STALL_MS / 4);
  const storage = { afterStored: (callback: () => void) => commits.afterCommit(callback) };
  const microservice = await startMicroservice({ controllers: [MachineController] }, streams, storage);
  return {
    waitingFor: () =>
      streams.find(({ isHalted }) => isHalted)?.machine.fault ??
      firstFault(streams.map(({ connection }) => connection)),
    async stop() {
      clearInterval(heartbeat);
      await Promise.all([microservice.stop(() => commits.committed()), shopEdits.close()]);
      for (const stream of streams) stream.stop();
      commits.commit();
      database.close();
    },
  };
}
