import fc from 'fast-check';
import { machinesById, shopConfig } from '../config/shop';
import { LIMITS } from '../limits';
import { topicMatches } from '../topics';
import { samplesMessage } from './inputs';
import { readPlainBlock } from './plain-block';
import { readMessage } from './read-message';

const machines = machinesById(
  shopConfig.parse({
    machines: [
      {
        id: 'L1',
        tools: [{ id: 'T1', stages: [{ id: 'edge', lifeParts: 10 }] }],
        features: [{ id: 'D1', tool: 'T1', nominal: 40, lower: -0.02, upper: 0.02 }],
      },
    ],
  }),
);
const read = (topic: string, payload: unknown) =>
  readMessage(
    `holdsize/v1/${topic}`,
    Buffer.from(typeof payload === 'string' ? payload : JSON.stringify(payload)),
    machines,
  );
const reading = { ts: 1768197600000, part: 'P1', feature: 'D1', value: 40.001 };
const block = { ts: 0, tool: 'T1', periodMs: 2, channels: { forceRadial: [1, 2] } };

describe('readMessage', () => {
  it.each([
    ['an ISO time with a zone', { ...reading, ts: '2026-01-12T08:00:00+02:00' }],
    ['a byte-order mark', `\ufeff${JSON.stringify(reading)}`],
    ['keys that it does not know', { ...reading, data: { gauge: 7 } }],
  ])('reads a message with %s like a plain one', (_form, payload) => {
    expect(read('L1/measurement', payload)).toMatchObject({
      ok: true,
      envelope: { kind: 'measurement', message: reading },
    });
  });

  it('takes a part number as its id, and brackets in text for text', () => {
    expect(read('L1/measurement', { ...reading, part: 17 })).toMatchObject({ envelope: { message: { part: '17' } } });
    expect(read('L1/measurement', { ...reading, part: `\\"${'['.repeat(50)}` }).ok).toBe(true);
  });

  it("keeps a part message that also reports tools which aren't configured", () => {
    expect(read('L1/part', { ts: 0, part: 'P1', event: 'ready', offsets: { T1: 0, T9: 0.1 } }).ok).toBe(true);
  });

  const manyChannels = Object.fromEntries(Array.from({ length: LIMITS.channels + 1 }, (_, i) => [`c${i}`, [1]]));
  it.each([
    ['L1/measurement', '', 'empty'],
    ['L1/measurement', '{', 'not JSON'],
    ['L1/measurement', 'null', 'expected object'],
    ['L1/measurement', { ...reading, ts: undefined }, 'ts: is missing'],
    ['L1/measurement', { ...reading, value: 4e7 }, 'value: must be at most 100000'],
    ['L1/measurement', { ...reading, ts: 'yesterday' }, 'ts: must be ISO 8601'],
    ['L1/measurement', { ...reading, ts: 1768197600000000 }, 'send milliseconds'],
    ['L1/measurement', { ...reading, value: 'NaN' }, 'value: expected number'],
    ['L1/measurement', { ...reading, part: undefined }, 'part: '],
    ['L1/measurement', { ...reading, feature: 'D9' }, 'feature: "D9" is not configured (known: D1)'],
    ['L2/measurement', reading, 'machine "L2" is not in the configuration'],
    ['L1/measurements', reading, 'unknown topic'],
    ['L1/measurement/D1', reading, 'unknown topic'],
    ['L1/constructor', reading, 'unknown topic'],
    ['L1/tool', { ts: 0, tool: 'T1', event: 'changed', stages: ['drill'] }, 'stages: "drill" is not configured'],
    ['L1/wear', { ts: 0, tool: 'T1' }, 'needs radialUm or flankUm'],
    ['L1/offset-ack', { ts: 0, tool: 'T1', seq: 1, status: 'applied' }, 'value: is missing'],
    [
      'L1/samples',
      { ...block, channels: { forceRadial: [1, null] } },
      'channels.forceRadial[1]: expected a finite number',
    ],
    ['L1/samples', '{"ts":0,"tool":"T1","periodMs":2,"channels":{"x":[1e999]}}', 'channels.x[0]'],
    ['L1/samples', { ...block, channels: { time: [1] } }, 'channels.time'],
    ['L1/samples', { ...block, channels: manyChannels }, 'more than 64 channels'],
    [
      'L1/samples',
      { ...block, channels: { x: Array(LIMITS.samplesPerChannel + 1).fill(0) } },
      'more than 200000 samples',
    ],
    ['L1/samples', `${'['.repeat(17)}${']'.repeat(17)}`, 'nested deeper than 16'],
    ['L1/samples', ' '.repeat(LIMITS.messageBytes + 1), 'the limit is 4194304'],
  ])('refuses case %# on %s, and names the cause', (topic, payload, cause) => {
    expect(read(topic, payload)).toEqual({ ok: false, reason: expect.stringContaining(cause) });
  });

  it('never throws, whatever comes', () => {
    const kind = fc.constantFrom('part', 'samples', 'measurement', 'wear', 'tool', 'offset-ack', 'command');
    const damaged = fc.tuple(
      fc.constantFrom<object>(reading, block),
      fc.constantFrom('ts', 'part', 'tool', 'channels', 'value'),
      fc.jsonValue(),
    );
    const payload = fc.oneof(
      fc.string(),
      fc.json(),
      damaged.map(([message, key, value]) => ({ ...message, [key]: value })),
    );
    fc.assert(
      fc.property(kind, payload, (topic, content) => typeof read(`L1/${topic}`, content).ok === 'boolean'),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('reads a block on the fast path exactly as JSON.parse and the schema would', () => {
    const decimal = fc.tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(12)).map(([digits, cut, places]) => {
      return Number((Math.trunc(digits / 10 ** cut) / 10 ** places).toFixed(places));
    });
    const block = fc.record({
      ts: fc.oneof({ arbitrary: fc.nat(), weight: 5 }, decimal),
      tool: fc.constantFrom('T1', 'T1', 'T1', 'T1', 'a/b', '', 'constructor', 'Тool'),
      periodMs: fc.constantFrom(2, 2, 2, 0.5, 0.5, 0, -1, 1e12),
      channels: fc.dictionary(
        fc.constantFrom('forceRadial', 'forceAxial', 'x', 'y', 'time', 'a+', '__proto__'),
        fc.array(decimal, { minLength: 1, maxLength: 4 }),
        { minKeys: 1, maxKeys: 2 },
      ),
    });
    const slip = fc.constantFrom('', '', '', '0', '.', '-', '- ', ' ', 'e3', ',', '"', '\\', ']', '}');
    const texts = fc.tuple(block, fc.nat(2), fc.nat(), slip, fc.nat(1)).map(([json, indent, place, put, cut]) => {
      const text = JSON.stringify(json, null, indent);
      return text.slice(0, place % text.length) + put + text.slice((place % text.length) + cut);
    });
    const fast = fc.sample(texts, { seed: 2, numRuns: 20_000 }).filter((text) => readPlainBlock(Buffer.from(text)));
    expect(fast.length).toBeGreaterThan(200);
    for (const text of fast) expect(readPlainBlock(Buffer.from(text))).toEqual(samplesMessage.parse(JSON.parse(text)));
  });

  it('never takes one name for another that it has met, nor one list for another', () => {
    const blocks = Array.from({ length: 2000 }, (_, i) => ({
      ts: i,
      tool: `T${i % 700}`,
      periodMs: 2,
      channels: { [`c${i % 900}`]: Array(1 + (i % 5)).fill(i), other: [-i - 0.5] },
    }));
    expect(blocks.map((block) => readPlainBlock(Buffer.from(JSON.stringify(block))))).toEqual(blocks);
  });

  it('takes a channel of the most samples on the fast path, and none longer', () => {
    const blockOf = (count: number) =>
      Buffer.from(JSON.stringify({ ts: 0, tool: 'T1', periodMs: 1, channels: { f: Array(count).fill(1) } }));
    expect(readPlainBlock(blockOf(LIMITS.samplesPerChannel))?.channels.f).toHaveLength(LIMITS.samplesPerChannel);
    expect(readPlainBlock(blockOf(LIMITS.samplesPerChannel + 1))).toBeUndefined();
  });
});

it.each([
  ['a/+/c', 'a/b/c', true],
  ['a/#', 'a', true],
  ['a/#', 'a/b/c', true],
  ['a/+', 'a/b/c', false],
  ['a/b/+', 'a/b', false],
  ['a/b', 'a/bc', false],
])('filter %s on topic %s matches: %s', (filter, topic, matches) => {
  expect(topicMatches(filter, topic)).toBe(matches);
});
