import { type Envelope, errorText, type MachineConfig, type MachineRules, type RuleInput } from '@holdsize/contract';
import { madeUpParts } from './made-up-parts';

/** A state of the wrong shape may give NaN without throwing, and JSON would send that to a control as null. */
export function checkedOutputs(outputs: Envelope[]): Envelope[] {
  for (const { kind, key, message } of outputs) {
    if (kind === 'offset' && !Number.isFinite(message.value + message.seq))
      throw new Error(`the offset of ${key} came out as ${message.value}, with seq ${message.seq}`);
    if (kind === 'tool-life' && message.stages.some(({ parts }) => !Number.isFinite(parts)))
      throw new Error(`a count of ${key} came out as no number`);
  }
  return outputs;
}

/** What the rules throw on these inputs, if anything. They change the state and may change an input. */
function faultOn<State>(
  rules: MachineRules<State>,
  machine: MachineConfig,
  state: State,
  inputs: readonly RuleInput[],
): string | undefined {
  try {
    for (const input of inputs) checkedOutputs(rules.handle(state, machine, structuredClone(input)));
    return undefined;
  } catch (error) {
    return errorText(error);
  }
}

/** If a cold state takes what a saved one could not, the fault lies in the saved state and not in the messages. */
export function takesWhenCold<State>(
  rules: MachineRules<State>,
  machine: MachineConfig,
  ...inputs: RuleInput[]
): boolean {
  const started: RuleInput = { kind: 'started', receivedAt: Date.now(), seqFloor: 0 };
  return faultOn(rules, machine, rules.open(machine), [started, ...inputs]) === undefined;
}

/** Tries copies of a state on the message that waits for it and on two made-up parts, and says what fails. */
export function faultOfState<State>(
  rules: MachineRules<State>,
  machine: MachineConfig,
  state: State,
  waiting?: RuleInput,
): string | undefined {
  const parts = madeUpParts(machine, rules.kinds(machine), {
    parts: 2,
    blocksPerPart: 1,
    isTalkative: true,
    reports: false,
  });
  for (const inputs of waiting ? [[waiting], parts] : [parts]) {
    const fault = faultOn(rules, machine, structuredClone(state), inputs);
    if (fault !== undefined && takesWhenCold(rules, machine, ...inputs)) return fault;
  }
  return undefined;
}
