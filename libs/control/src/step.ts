import type { Envelope, MachineConfig, RuleInput } from '@holdsize/contract';
import { decide, recallDecision } from './decide';
import { estimate } from './estimate';
import { type Lathe, latheOf } from './lathe';
import { Notices } from './notices';
import { observe } from './observe';
import { openModelsFor } from './saved/open-state';
import type { ControlState } from './state';
import { supervise } from './supervise';
import { remember, tell } from './tell';

/** What the service does by itself or for a person is stamped in the machine's time too, so that history keeps its order. */
function timeOf({ clock: { last } }: ControlState, input: RuleInput): number {
  if (input.kind !== 'started' && input.kind !== 'command') return input.message.ts;
  return last ? last.ts + Math.max(0, input.receivedAt - last.receivedAt) : input.receivedAt;
}

function latheAt(state: ControlState, machine: MachineConfig, input: RuleInput): Lathe {
  openModelsFor(state, machine, input);
  return latheOf(state, machine, timeOf(state, input), input.receivedAt);
}

/** Takes one input of one machine, changes the state in place, and returns what to publish. */
export function controlStep(state: ControlState, machine: MachineConfig, input: RuleInput): Envelope[] {
  const lathe = latheAt(state, machine, input);
  const notices = new Notices(state.alerts);
  const { facts, questions } = observe(lathe, input, notices);
  const learnt = estimate(lathe, facts, notices);
  supervise(lathe, learnt, notices);
  const answers = decide(lathe, questions, notices);
  return tell(lathe, answers, notices);
}

/** A journal of data folder 1 kept no outputs. They are guessed, until the next start is shown what really stands. */
function guessStep(state: ControlState, machine: MachineConfig, input: RuleInput): void {
  state.isGuessed = input.kind !== 'started' || undefined;
  const ids = controlStep(state, machine, input).flatMap(({ kind, message }) => (kind === 'alert' ? [message.id] : []));
  state.isGuessed = true;
  if (ids.length) state.guessedAlerts = [...(state.guessedAlerts ?? []), ...ids];
}

/** Takes a journal entry in again. It is learnt from, and what was published for it stands in place of a decision. */
export function recallStep(
  state: ControlState,
  machine: MachineConfig,
  input: RuleInput,
  published?: readonly Envelope[],
): void {
  if (!published) return guessStep(state, machine, input);
  const audits = published.flatMap((envelope) => (envelope.kind === 'audit' ? [envelope.message] : []));
  const answer = input.kind === 'command' ? audits.find(({ id }) => id === input.message.id) : undefined;
  if (answer?.outcome === 'refused') return;
  const lathe = latheAt(state, machine, input);
  const unheard = new Notices(state.alerts);
  const { facts } = observe(lathe, input, unheard);
  supervise(lathe, estimate(lathe, facts, unheard), unheard);
  if (answer) recallDecision(lathe, answer);
  for (const envelope of published) remember(lathe, envelope);
}
