import { parse } from 'csv-parse/sync';
import { lathe, type Product, startProduct, until, type Wire } from '../support';
import { story } from '../support/first-use';
import { call } from '../support/http';

const T0 = Date.UTC(2026, 0, 12, 6);
const inchFeature = { id: 'D1', tool: 'T1', min: 1.249, max: 1.25 };
let product: Product;

const api = (path: string, body?: object) => call(`${product.httpUrl}/api/v1/machines/${path}`, { body });
const csv = (path: string, rows: number) =>
  until(`${rows} rows of ${path}`, async () => {
    const table = parse<Wire>((await api(path)).text, { columns: true, bom: true });
    return table.length >= rows && table;
  });

beforeAll(async () => {
  const byHand = {
    id: 'hand',
    units: 'inch',
    control: 'manual',
    tools: [{ id: 'T1', offset: {} }],
    features: [inchFeature],
  };
  product = await startProduct({ http: { staleMinutes: 0.001 }, machines: [lathe('linked'), byHand] });
});

describe('a linked lathe', () => {
  const step = story();

  step('keeps its suspects through a kill, with the parts cut meanwhile, until a person decides', async () => {
    const machine = await product.connect('linked');
    const listed = (parts: string) =>
      until(parts, async () => (await api('linked/suspects')).json.map(({ part }: Wire) => part).join(' ') === parts);
    async function cut(n: number, value?: number) {
      await machine.send('part', { ts: T0 + n * 60_000, part: `P${n}`, event: 'end' });
      if (value) await machine.send('measurement', { ts: T0 + n * 60_000 + 1, part: `P${n}`, feature: 'D1', value });
    }
    for (const [i, value] of [40, undefined, 40.03].entries()) await cut(i + 1, value);
    await listed('P2 P3');
    await product.stop();
    await product.start();
    for (const [i, value] of [undefined, 40, undefined].entries()) await cut(i + 4, value);
    await listed('P2 P3 P4');

    expect(await api('linked/suspects/release', { parts: ['P2', 'P5'] })).toMatchObject({ status: 409 });
    await api('linked/suspects/scrap', { parts: ['P3'], by: 'kim', why: 'oversize' });
    await listed('P2 P4');
    expect(await machine.waitFor('audit', ({ action }) => action === 'scrap-parts')).toMatchObject({
      by: 'kim',
      part: 'P3',
    });
    const counts = await until('the count', async () =>
      (await csv('linked/history.csv?table=suspects', 1)).find(({ scrapped }) => scrapped === '1'),
    );
    expect(counts.waiting).toBe('2');
    await until('the missed alert', async () =>
      (await api('linked')).json.missedAlerts.some(({ kind }: Wire) => kind === 'out-of-tolerance'),
    );
  });

  step('has one audit entry for a tool change, whether it came by MQTT twice or from a person', async () => {
    const machine = await product.connect('linked');
    const change = { ts: T0 + 200_000, tool: 'T1', event: 'changed', reason: 'worn' };
    for (const message of [change, change]) await machine.send('tool', message);
    await api('linked/tools/T1/change', { reason: 'broken', by: 'kim' });
    await until('both marks', async () => (await api('linked/features/D1/chart')).json.toolChanges.length === 2);
    await api('linked/features/D1/mode', { mode: 'shadow' });
    await machine.waitFor('audit', ({ action }) => action === 'set-mode');
    const entries = machine.all('audit').filter(({ action }) => action === 'change-tool');
    expect(entries.map(({ by }) => by).sort()).toEqual(['kim', 'the machine']);
  });
});

describe('a lathe with no link', () => {
  const step = story();

  step('names the offset that it lacks, then what to key, and counts a repeated entry once', async () => {
    const entry = { values: { D1: 31.747 }, made: 3, entry: 'first' };
    const first = { outcome: 'done', part: '3', toKey: [], unknown: [{ tool: 'T1', axis: 'x' }] };
    expect((await api('hand/readings', entry)).json).toEqual(first);
    expect((await api('hand/readings', entry)).json).toEqual(first);
    await api('hand/tools/T1/keyed', { value: -0.0508 });
    expect((await api('hand/readings', { values: { D1: 31.748 }, station: 2 })).json).toMatchObject({
      part: '4',
      toKey: [{ inControl: -0.0508, text: expect.stringMatching(/^T1, X wear: −0\.000\d, or set to −0\.002\d$/) }],
    });
    await api('hand/readings', { values: { D1: 31.748 }, part: '2' });
    expect((await api('hand')).json).toMatchObject({ isStale: false, manual: { nextPart: '5' } });
  });

  step('exports in inches unless asked for mm', async () => {
    expect((await csv('hand/sizes.csv', 3))[1]).toMatchObject({ size_in: '1.2499213', lower_in: '1.249' });
    expect((await csv('hand/sizes.csv?units=mm', 3))[1]).toMatchObject({ size_mm: '31.748' });
    const keyed = (await csv('hand/audit.csv', 6)).find(({ action }) => action === 'key-offset');
    expect(keyed).toMatchObject({ after: '-0.002', unit: 'in' });
  });

  it.each([
    ['hand/readings', { values: {} }, 400, 'values'],
    ['hand/readings', { values: { D9: 1 } }, 400, 'values'],
    ['hand/readings', { values: { D1: 31.74 }, made: 1.5 }, 400, 'made'],
    ['hand/readings', { values: { D1: 31.74 }, partTempC: 900 }, 400, 'partTempC'],
    ['hand/readings', { values: { D1: 1.2495 }, made: 9 }, 422, 'values.D1'],
    ['linked/readings', { values: { D1: 40 }, made: 5 }, 400, 'made'],
    ['hand/job', { job: 'none' }, 400, 'job'],
    ['hand/tools/T1/keyed', { value: 0, axis: 'z' }, 400, 'axis'],
    ['hand/tools/T1/keyed', { value: -0.5 }, 422, 'value'],
    ['linked/tools/T1/stages/edge/wear', { flankUm: 0.15 }, 422, 'flankUm'],
    ['linked/suspects/scrap', {}, 400, 'ids'],
  ])('refuses bad request %#, to %s, and counts nothing', async (path, body, status, field) => {
    await step.toTheEnd();
    expect(await api(path, body)).toMatchObject({ status, json: { field } });
    expect((await api('hand')).json.manual.nextPart).toBe('5');
  });
});
