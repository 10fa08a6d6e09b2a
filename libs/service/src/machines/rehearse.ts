import type { MachineConfig, MachineRules } from '@holdsize/contract';
import { madeUpParts, type MadeUpRun } from './made-up-parts';

/** Code that V8 compiled for one kind of signal or machine is thrown away when it meets another, so all take turns. */
const RUNS: MadeUpRun[] = [
  { parts: 3, blocksPerPart: 140, isTalkative: false, reports: false },
  { parts: 10, blocksPerPart: 10, isTalkative: true, reports: true },
  { parts: 20, blocksPerPart: 5, isTalkative: false, reports: true },
];
const ROUNDS = 5;
/** No round begins after this long, as machines may be waiting. */
const MOST_MS = 600;

/** V8 compiles code when it first runs, and the first machines to ask for an offset would otherwise wait for that. */
export function rehearse<State>(rules: MachineRules<State>, machine: MachineConfig): void {
  const endsAt = performance.now() + MOST_MS;
  try {
    for (let round = 0; round < ROUNDS && performance.now() < endsAt; round++) {
      for (const run of RUNS) {
        const state = rules.open(machine);
        for (const input of madeUpParts(machine, rules.kinds(machine), run)) rules.handle(state, machine, input);
      }
    }
  } catch {
    // A fault of the rules is reported when a real message meets it.
  }
}
