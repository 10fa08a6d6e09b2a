import { lathe, type MachineClient, startProduct } from '../support';
import { startBrowser } from '../support/browser';
import { story } from '../support/first-use';
import { openOnTablet, type Tablet } from '../support/tablet';

const ts = Date.UTC(2026, 0, 12, 6);
const causesUm = { wear: 4, heat: 0, deflection: 0, drift: -6, setting: 3 };
const prediction = {
  ...{ feature: 'D1', errorUm: 1, sdUm: 2, sizeMm: 40.001, causesUm, shares: causesUm },
  ...{ machineHeatUm: -6, stationUm: 3 },
  stations: [3, 0].map((errorUm, i) => ({ id: `chuck ${i + 1}`, errorUm, readings: i ? 0 : 9 })),
  gauges: ['CMM', 'mic'].map((id, i) => ({ id, errorUm: -4 * i, scatterUm: 1 + i, readings: 12 })),
};
const offset = { ts, seq: 1, value: -0.004, apply: true, mode: 'auto', status: 'correcting', why: 'Wear.' };

let ui: Tablet;
let service: MachineClient;

/** The console runs alone, and the test speaks for the other services. */
beforeAll(async () => {
  const plain = lathe('lathe', { tool: { offsetZ: {} } });
  const machine = {
    ...plain,
    gauges: [{ id: 'CMM', reference: true }, { id: 'mic' }],
    tools: [...plain.tools, { ...plain.tools[0], id: 'T2', sisterOf: 'T1', offsetZ: undefined }],
    features: [
      ...plain.features,
      { id: 'L1', tool: 'T1', kind: 'length', direction: 1, min: 19.9, max: 20.1 },
      { id: 'Groove', kind: 'length', min: 3, max: 3.1 },
    ],
  };
  const product = await startProduct({ machines: [machine] }, { args: ['--only', 'console'] });
  service = await product.connectAsService('lathe');
  await Promise.all(['measurement', 'wear'].map(service.listenTo));
  ui = await openOnTablet(await startBrowser(), product.httpUrl);
  await service.send('part', { ts, part: 'P7', event: 'end' });
  const asking = { part: 'P7', basis: 'smoothing', gauge: true, gaugeWhy: 'Chuck 2 has never been gauged.' };
  await service.send('offset/T1', { ...offset, ...asking, predictions: [prediction] }, true);
});
afterEach(() => expect(ui.faults).toEqual([]));

const step = story();
const heightOfCall = () =>
  ui.page.getByText('Gauge this part').evaluate((call) => parseFloat(getComputedStyle(call).fontSize));

step('asks for a reading in large type, with why, on the tile and the page', async () => {
  await ui.see('Chuck 2 has never been gauged.');
  expect(await heightOfCall()).toBeGreaterThan(50);
  await ui.look('tile-request');
  await ui.go('#/machine/lathe');
  await ui.card('T1 X offset').waitFor();
  expect(await heightOfCall()).toBeGreaterThan(70);
  await ui.look('page-request');
});

step('says what the offset leans on, and shows machine heat, stations, gauges and sisters', async () => {
  await ui.see('It leans on a plain average', ui.card('T1 X offset'));
  const causes = await ui.page.getByRole('group', { name: 'Causes' }).innerText();
  expect(causes.replace(/\s+/g, ' ')).toContain('Wear +4.0 µm Machine heat −6.0 µm Station +3.0 µm');
  await ui.see('Never gauged', ui.card('Stations, on D1'));
  await ui.see('−4.0 µm', ui.card('Gauges, on D1'));
  await ui.see('Sister of T1', ui.card('T2 X offset'));
  await ui.card('Gauges, on D1').scrollIntoViewIfNeeded();
  await ui.look('stations');
});

step("takes the reading with its gauge and the part's temperature, and stops asking", async () => {
  await ui.page.getByRole('link', { name: 'Gauge', exact: true }).tap();
  await ui.page.getByText('Part number, gauge, temperature').tap();
  await ui.page.getByRole('combobox', { name: 'Gauge' }).selectOption('mic');
  await ui.page.getByLabel('Part temperature').fill('104 F');
  await ui.look('linked-form');
  await ui.page.getByLabel('D1').focus();
  await ui.enter('40.025', '', '3.05');
  expect(await service.waitFor('measurement')).toMatchObject({
    part: 'P7',
    value: 40.025,
    gauge: 'mic',
    partTempC: 40,
  });
  await ui.page.getByText('Gauge this part').waitFor({ state: 'detached' });
  await ui.go('#/machine/lathe/live/D1');
  await ui.see('mic · read 40.025 at 40.0 °C');
  await ui.see('In tolerance');
  await ui.go('#/machine/lathe/live/Groove');
  await ui.see('Only measured');
  await ui.look('only-measured');
});

step('approves a Z offset as Z, and forgets it once it is withdrawn', async () => {
  const advised = { ...offset, axis: 'z', seq: 5, value: 0.03, apply: false, status: 'advised', predictions: [] };
  await service.send('offset/T1/z', advised, true);
  await ui.tap('Approve', ui.card('T1 Z offset'));
  await ui.tap('Approve offset');
  const { id, by, action, ...command } = await service.waitFor('command');
  expect(command).toMatchObject({ tool: 'T1', axis: 'z', seq: 5 });
  await service.send('audit', { ts, id, by, action, outcome: 'done', why: '' });
  await service.send('offset/T1/z', '', true);
  await ui.see('No part yet', ui.card('T1 Z offset'));
});

step("asks for an edge's wear, and takes it", async () => {
  const stages = [{ id: 'edge', parts: 60, limit: 100, remaining: 40, state: 'ok', inspect: true }];
  await service.send('tool-life/T1', { ts, limitingStage: 'edge', stages }, true);
  await ui.tap('Enter wear');
  await ui.look('wear');
  await ui.enter('0,15');
  expect(await service.waitFor('wear')).toMatchObject({ tool: 'T1', stage: 'edge', flankUm: 150 });
  await ui.go('#/');
  await ui.see('Inspect T1 edge');
});
