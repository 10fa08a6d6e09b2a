import { describeIssues, shopConfig } from '@holdsize/contract';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { linkSettings } from './link-settings';
import { unitWarnings } from './link/unit-warnings';
import { sampleOf } from './mapping/samples';
import { ADAPTERS } from './registry';

const NAMES = [...ADAPTERS.keys()];
const CONTROLS = NAMES.filter((name) => 'open' in ADAPTERS.get(name)!);
const sampleText = (adapter: string) => readFileSync(join(__dirname, adapter, 'sample.yaml'), 'utf8');
const sample = (adapter: string, changes: object = {}) => ({ ...parse(sampleText(adapter)), ...changes });

function faultsOf(...links: object[]) {
  const features = [{ id: 'D1', tool: 'T1', nominal: 40, lower: -0.02, upper: 0.02 }];
  const machine = {
    id: 'lathe',
    tools: [{ id: 'T1', offset: {} }, { id: 'T2' }],
    features,
    links,
  };
  const { error } = linkSettings.safeParse(shopConfig.parse({ machines: [machine] }));
  return error && describeIssues(error);
}

test.each(NAMES)('the sample of %s is valid, and is the one in its page', (adapter) => {
  expect(faultsOf(sample(adapter))).toBeUndefined();
  const page = readFileSync(join(__dirname, adapter, 'README.md'), 'utf8');
  expect(parse(/```yaml\n(.*?)```/s.exec(page)![1])).toEqual({ links: [sample(adapter)] });
});

test.each(CONTROLS)('%s has no default for radius or diameter, unit and sign', (adapter) => {
  for (const setting of ['x', 'unit', 'sign']) {
    expect(faultsOf(sample(adapter, { [setting]: undefined }))).toMatch(
      new RegExp(`\\.${setting}: must be .* no default`),
    );
  }
});

test.each([
  ['no such tool', [sample('haas', { tools: [{ id: 'T9', wear: 1 }] })]],
  ['no offset block', [sample('haas', { tools: [{ id: 'T2', wear: 1 }] })]],
  ['would count twice', [sample('haas'), sample('mtconnect')]],
  ['no such feature', [sample('gauge-folder', { characteristics: [{ name: 'x', feature: 'D9' }] })]],
  ['is not a length', [sample('mqtt', { map: [{ topic: 'a', feature: 'D1', unit: 'kN' }] })]],
  ['exactly one of', [sample('mqtt', { map: [{ topic: 'a' }] })]],
  ['a topic filter', [sample('mqtt', { map: [{ topic: 'a/#/b', feature: 'D1' }] })]],
  ['needs the tool', [sample('mqtt', { map: [{ topic: 'a', channel: 'spindleLoad' }] })]],
  ['is not a temperature', [sample('mtconnect', { channels: [{ item: 'a', channel: 'toolTemp', unit: 'mm' }] })]],
  ['needs sign', [sample('mqtt', { map: [{ topic: 'a', sets: 'offset', tool: 'T1', unit: 'mm', x: 'radius' }] })]],
  ['has no ready or start', [sample('mqtt', { map: [{ topic: 'a', sets: 'offsetZ', tool: 'T1', unit: 'mm' }] })]],
  ['no such stage', [sample('mqtt', { map: [{ topic: 'a', event: 'tool-changed', tool: 'T1', stages: ['x'] }] })]],
  ['must show where the value is', [sample('serial', { format: '^(.*)$' })]],
  ['exactly one of device and url', [sample('serial', { url: 'tcp://gauge:4001' })]],
  ['few gauges send their unit', [sample('serial', { unit: undefined })]],
  ['far from the 40 mm of D1', [sample('serial', { channels: [{ feature: 'D1', master: 1.575 }] })]],
  ['must be high-first or low-first', [sample('modbus', { wordOrder: undefined })]],
  ['needs one of counter', [sample('modbus', { map: [{ register: 1, feature: 'D1' }] })]],
  ['within 125 registers', [sample('modbus', { map: [{ register: 1, counter: 200, feature: 'D1' }] })]],
  ['would count twice', [sample('modbus'), sample('sparkplug')]],
  ['must name its adapter', [{ id: 'x', adapter: 'mazak' }]],
])('refuses a link with "%s"', (fault, links) => {
  expect(faultsOf(...links)).toContain(fault);
});

test.each([
  ['mqtt', 'map', { topic: 'a', channel: 'spindleLoad', tool: 'T1', unit: 'kN' }, 'is not a percentage', 2000],
  ['mtconnect', 'channels', { item: 'a', channel: 'machineTempBed', unit: 'm' }, 'is not a temperature', 2000],
] as const)('%s takes a unit on a channel that the first release left free, and warns', (...row) => {
  const [adapter, list, entry, warning, stored] = row;
  const link = sample(adapter, { [list]: [entry] });
  expect(faultsOf(link)).toBeUndefined();
  expect(unitWarnings(shopConfig.parse({ machines: [{ id: 'lathe', links: [link] }] }))).toEqual([
    { path: ['machines', 0, 'links', 0, list, 0, 'unit'], message: expect.stringContaining(warning) },
  ]);
  expect(sampleOf(2, { scale: 1, add: 0, ...entry })).toBe(stored);
});
