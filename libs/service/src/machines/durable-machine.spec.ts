import { type Envelope, machineConfig, type MachineRules, type RuleInput, type RuleMessage } from '@holdsize/contract';
import { Database, GroupCommit } from '@holdsize/store';
import { DurableMachine } from './durable-machine';
import { MACHINE_MIGRATIONS } from './tables';
import { thinBlock } from './thin-block';

const config = machineConfig.parse({ id: 'L1' });

function label(input: RuleInput) {
  if (input.kind !== 'part') return input.kind;
  return `${input.message.part} ${input.message.event}${input.overtaken ? ' overtaken' : ''}${input.repeated ? ' repeated' : ''}`;
}

/** Rules that answer each input with the list of all that they have been given. */
const listing: MachineRules<string[]> = {
  kinds: () => ['part'],
  open: (_machine, saved) => saved ?? [],
  handle(state, _machine, input) {
    state.push(label(input));
    if (label(input).startsWith('poison')) throw new Error('a bug');
    return [[...state] as unknown as Envelope];
  },
};

const part = (id: string, event: 'ready' | 'start' | 'end', ts = 0): RuleMessage => ({
  kind: 'part',
  message: { ts, part: id, event },
  receivedAt: 0,
});
const samples = (ts: number): RuleMessage => ({
  kind: 'samples',
  message: { ts, tool: 'T1', periodMs: 50, channels: { forceRadial: [1] } },
  receivedAt: 0,
});

let commits: GroupCommit;
let faults: unknown[];
const open = () => new DurableMachine(commits, listing, config, (error) => faults.push(error));
const feed = (machine: DurableMachine<string[]>, ...inputs: RuleMessage[]) =>
  inputs.flatMap((input) => machine.receive(input)).at(-1);

beforeEach(() => {
  commits = new GroupCommit(new Database(':memory:', { migrations: MACHINE_MIGRATIONS }));
  faults = [];
});
afterEach(() => commits.commit());

describe('DurableMachine', () => {
  it('hands over a repeated message once, also after a restart, and a repeated ready as such', () => {
    const first = open();
    first.endBacklog();
    feed(first, part('P1', 'ready'), samples(1), samples(1), part('P1', 'end'), part('P1', 'end'));
    const second = open();
    second.endBacklog();
    expect(feed(second, samples(1), part('P1', 'end'), part('P1', 'ready'), part('P1', 'end', 5))).toEqual([
      'P1 ready',
      'samples',
      'P1 end',
      'P1 ready repeated',
      'P1 end',
    ]);
  });

  it('keeps the journal short, and loses nothing across snapshots', () => {
    const machine = open();
    for (let i = 0; i < 400; i++) machine.receive(part(`P${i}`, 'end'));
    expect(commits.database.all('SELECT id FROM journal').length).toBeLessThan(150);
    expect(feed(open(), part('last', 'end'))).toHaveLength(401);
  });

  describe('with inputs that publish nothing', () => {
    const quiet: MachineRules<string[]> = {
      ...listing,
      handle: (state, machine, input) => listing.handle(state, machine, input).filter(() => input.kind !== 'samples'),
    };
    const openQuiet = (rules = quiet) => new DurableMachine(commits, rules, config, (error) => faults.push(error));

    it('gives them one row, and recalls each in order with its own outputs', () => {
      const machine = openQuiet();
      feed(machine, part('P1', 'end'), samples(1), samples(2));
      const sent = machine.receive(part('P\n2', 'end'));
      feed(machine, samples(3), samples(4));
      commits.commit();
      expect(commits.database.all('SELECT id FROM journal')).toHaveLength(2);
      const recall = jest.fn();
      openQuiet({ ...quiet, recall });
      expect(recall.mock.calls.map(([, , input, published]) => [input.message.ts, published])).toEqual([
        [1, []],
        [2, []],
        [0, sent],
        [3, []],
        [4, []],
      ]);
    });

    it('keeps those that are not yet written when a rule fails', () => {
      const seen = feed(openQuiet(), part('P1', 'end'), samples(1), part('poison', 'end'), part('P2', 'end'));
      expect(seen).toEqual(['P1 end', 'samples', 'P2 end']);
    });

    it('does not journal again those that a snapshot holds', () => {
      const machine = openQuiet();
      feed(machine, part('P1', 'end'), samples(1));
      machine.snapshot();
      feed(machine, samples(2));
      commits.commit();
      expect(feed(openQuiet(), part('P2', 'end'))).toEqual(['P1 end', 'samples', 'samples', 'P2 end']);
    });
  });

  it('spreads the snapshots of machines that began together', () => {
    const snapshotAt = ['L1', 'L2', 'L3', 'L4'].map((id) => {
      const machine = new DurableMachine(commits, listing, { ...config, id }, (error) => faults.push(error));
      machine.receive(part('first', 'end'));
      let parts = 0;
      do machine.receive(part(`P${parts++}`, 'end'));
      while (commits.database.get('SELECT id FROM journal WHERE machine = ?', id));
      return parts;
    });
    expect(new Set(snapshotAt).size).toBe(4);
  });

  it('marks a ready in a backlog whose part has been cut, and holds the last one until the backlog is through', () => {
    const backlog = [part('P1', 'ready'), samples(1), part('P1', 'start'), part('P2', 'ready'), samples(2)];
    expect(feed(open(), ...backlog)).toEqual(['P1 ready overtaken', 'samples', 'P1 start']);
    const restarted = open();
    expect(feed(restarted, samples(2))).toBeUndefined();
    expect(restarted.endBacklog().at(-1)).toEqual(['P1 ready overtaken', 'samples', 'P1 start', 'P2 ready', 'samples']);
  });

  it('takes back what a failing rule had changed, and goes on', () => {
    expect(feed(open(), part('P1', 'end'), part('poison', 'end'), part('P2', 'end'))).toEqual(['P1 end', 'P2 end']);
    expect(faults).toEqual([new Error('a bug')]);
  });

  it('recalls each entry with what was published for it, and handles none again', () => {
    const machine = open();
    const sent = ['P1', 'P2', 'P3'].map((id) => machine.receive(part(id, 'end')));
    commits.write('UPDATE journal SET published = NULL WHERE id = (SELECT min(id) FROM journal)');
    const [recall, handle] = [jest.fn(), jest.fn()];
    new DurableMachine(commits, { ...listing, recall, handle }, config, () => undefined);
    expect(recall.mock.calls.map(([, , input, published]) => [label(input), published])).toEqual([
      ['P2 end', undefined],
      ['P3 end', sent[2]],
    ]);
    expect(handle).not.toHaveBeenCalled();
  });

  it('refuses a snapshot that has changed on disk', () => {
    feed(open(), part('P1', 'end'));
    const { content } = commits.database.get<{ content: Buffer }>('SELECT content FROM snapshot')!;
    commits.write(
      'UPDATE snapshot SET content = ?',
      Buffer.from(content.toString('latin1').replace('L1', 'L2'), 'latin1'),
    );
    expect(open().fault).toBe('its checksum is wrong');
  });
});

describe('a state that a later release cannot use', () => {
  const lathe = machineConfig.parse({ id: 'L1', tools: [{ id: 'T1' }] });
  const started = { kind: 'started', receivedAt: 0, seqFloor: 0 } as const;
  type Lists = Record<string, string[]>;
  /** Keeps the parts of one event in a field of the given name. */
  const keeping = (field: string, event: string): MachineRules<Lists> => ({
    kinds: () => ['part'],
    open: (_machine, saved) => saved ?? { [field]: [] },
    handle(state, _machine, input) {
      if (input.kind !== 'part' || input.message.event !== event) return [];
      state[field].push(input.message.part);
      return [[...state[field]] as unknown as Envelope];
    },
  });
  function run(rules: MachineRules<Lists>, ...inputs: RuleMessage[]) {
    const machine = new DurableMachine(commits, rules, lathe, (error) => faults.push(error));
    machine.apply(started);
    const outputs = [machine.endBacklog(), ...inputs.map((input) => machine.receive(input))].flat();
    machine.snapshot();
    return { fault: machine.fault, last: outputs.at(-1) };
  }
  const disk = () => commits.database.all('SELECT content FROM snapshot');

  it.each([
    ['open refuses it', { ...keeping('parts', 'end'), open: () => JSON.parse('{') }],
    ['a field has been renamed', keeping('ended', 'end')],
  ])('is found at the start and left as it is, when %s', (_case, later) => {
    run(keeping('parts', 'end'), part('P1', 'end'));
    const before = disk();
    expect(run(later).fault).toMatch(/JSON|push/);
    expect(disk()).toEqual(before);
    expect(run(keeping('parts', 'end'), part('P2', 'end'))).toEqual({ fault: undefined, last: ['P1', 'P2'] });
  });

  it('is found by the third failure in a row, and stays stopped with that message kept', () => {
    run(keeping('parts', 'start'), part('P1', 'start'));
    const later = keeping('begun', 'start');
    expect(run(later, part('P2', 'start'), part('P2', 'end'), part('P3', 'start')).fault).toBeUndefined();
    expect(run(later, part('P4', 'start'), part('P5', 'start'), part('P6', 'start')).fault).toContain('push');
    expect(run(later).fault).toContain('push');
    expect(faults).toHaveLength(4);
    expect(run(keeping('parts', 'start')).last).toEqual(['P1', 'P6']);
  });

  it('never publishes an offset that is no number', () => {
    const counting = (field: string): MachineRules<Record<string, number>> => ({
      kinds: () => ['part'],
      open: (_machine, saved) => saved ?? { [field]: 0 },
      handle: (state) => [{ kind: 'offset', key: 'T1', message: { seq: ++state[field], value: 0 } } as Envelope],
    });
    new DurableMachine(commits, counting('seq'), lathe, () => undefined).apply(started);
    const later = new DurableMachine(commits, counting('number'), lathe, () => undefined);
    expect(later.apply(started)).toEqual([]);
    expect(later.fault).toContain('seq NaN');
  });

  it('is not blamed for messages that no state can take', () => {
    const machine = open();
    feed(machine, part('P1', 'end'), ...[1, 2, 3, 4].map((n) => part(`poison${n}`, 'end')));
    expect(machine.fault).toBeUndefined();
    expect(faults).toHaveLength(4);
  });
});

describe('thinBlock', () => {
  it("averages the model's channels over 50 ms, and drops the rest", () => {
    const channels = { forceRadial: [1, 2, 3, 4, 5], coolantBar: [9] };
    expect(thinBlock({ ts: 7, tool: 'T1', periodMs: 25, channels })).toEqual({
      ts: 7,
      tool: 'T1',
      periodMs: 50,
      channels: { forceRadial: [1.5, 3.5, 5] },
    });
    expect(thinBlock({ ts: 7, tool: 'T1', periodMs: 25, channels: { coolantBar: [9] } })).toBeUndefined();
  });
});
