import {
  featureInJob,
  type MachineConfig,
  readMessage,
  type RuleMessage,
  type SamplesMessage,
  topicOf,
} from '@holdsize/contract';
import { thinBlock } from './thin-block';

const BLOCK_MS = 200;

const blockAt = (forceN: number): SamplesMessage['channels'] => {
  const values = Array.from({ length: 100 }, (_, i) => Math.round(100 * (forceN + Math.sin(i + forceN))) / 100);
  return { forceRadial: values, forceTangential: values, forceAxial: values };
};
const AIR = blockAt(0);
const CUTTING = [100, 103, 98, 101, 97].map(blockAt);

export interface MadeUpRun {
  parts: number;
  blocksPerPart: number;
  /** A talkative machine says when a part has ended, has it gauged, and is heard in air as well. */
  isTalkative: boolean;
  /** Whether each `ready` reports the offset. */
  reports: boolean;
}

/** The messages of uneventful parts, on size, for a state that is thrown away afterwards. */
export function madeUpParts(machine: MachineConfig, kinds: readonly string[], run: MadeUpRun): RuleMessage[] {
  const [machines, inputs] = [new Map([[machine.id, machine]]), [] as RuleMessage[]];
  const tool = machine.features.find((feature) => feature.tool !== undefined)?.tool ?? machine.tools[0]?.id;
  if (!tool) return [];
  // One job stands for all, or a shop with hundreds would take minutes to start.
  const job = machine.features.find((feature) => feature.job !== undefined)?.job;
  const features = machine.features.filter((feature) => featureInJob(feature, job));
  let ts = Date.now();
  const add = (kind: RuleMessage['kind'], fields: object): void => {
    if (!kinds.includes(kind)) return;
    const received = readMessage(topicOf(machine.id, kind), Buffer.from(JSON.stringify({ ts, ...fields })), machines);
    if (!received.ok) return;
    const { envelope } = received;
    const message = envelope.kind === 'samples' ? thinBlock(envelope.message) : envelope.message;
    inputs.push({ kind, message, receivedAt: ts } as RuleMessage);
  };
  for (let n = 0; n < run.parts; n++) {
    const part = `made-up-${n}`;
    add('part', { part, job, event: 'ready', ...(run.reports && { offsets: { [tool]: 0 } }) });
    for (let i = 0; i < run.blocksPerPart; i++, ts += BLOCK_MS) {
      const isAir = run.isTalkative && run.blocksPerPart > 2 && (i === 0 || i === run.blocksPerPart - 1);
      add('samples', { tool, periodMs: 2, channels: isAir ? AIR : CUTTING[i % CUTTING.length] });
    }
    if (!run.isTalkative) continue;
    add('part', { part, event: 'end' });
    for (const { id, nominal, lower, upper } of features)
      add('measurement', { part, feature: id, value: nominal + (lower + upper) / 2 });
  }
  return inputs;
}
