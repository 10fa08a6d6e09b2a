import { machineConfig, type MachineRules, type RuleMessage } from '@holdsize/contract';
import { rehearse } from './rehearse';

const lathe = {
  id: 'L1',
  tools: [{ id: 'T1' }],
  features: [{ id: 'D1', tool: 'T1', kind: 'outer', nominal: 40, lower: -0.02, upper: 0.02 }],
};

function kindsRehearsed(machine: object, kinds: RuleMessage['kind'][]) {
  const seen = new Set<string>();
  const rules: MachineRules<Set<string>> = {
    kinds: () => kinds,
    open: () => seen,
    handle: (state, _machine, { kind }) => (state.add(kind), []),
  };
  rehearse(rules, machineConfig.parse(machine));
  return [...seen];
}

it('makes up messages that pass the schemas, of the kinds that the rules take', () => {
  expect(kindsRehearsed(lathe, ['part', 'samples', 'measurement'])).toEqual(['part', 'samples', 'measurement']);
  expect(kindsRehearsed(lathe, ['part'])).toEqual(['part']);
});

it('passes over a machine without a tool', () => {
  expect(kindsRehearsed({ id: 'L1' }, ['part'])).toEqual([]);
});

it('leaves a fault of the rules for a real message to find', () => {
  const handle = jest.fn(() => {
    throw new Error('a bug');
  });
  rehearse({ kinds: () => ['part'], open: () => undefined, handle }, machineConfig.parse(lathe));
  expect(handle).toHaveBeenCalledTimes(1);
});
