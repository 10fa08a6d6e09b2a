import { readFileSync } from 'node:fs';
import { type MachineClient, type Product, startProduct } from '../support';
import { startBrowser } from '../support/browser';
import { story } from '../support/first-use';
import { openOnTablet, type Tablet } from '../support/tablet';

const features = [
  { id: 'OD', tool: 'T0101', min: 1.249, max: 1.25 },
  { id: '3/4 OD', tool: 'T0101', min: 0.749, max: 0.751 },
  { id: 'Shoulder', tool: 'T0101', kind: 'length', direction: 1, min: 0.498, max: 0.502 },
  { id: 'Bore', tool: 'T0303', kind: 'bore', min: 0.5, max: 0.501 },
  { id: 'Groove', tool: 'T0505', min: 1.098, max: 1.102 },
  { id: 'Neck', tool: 'T0505', min: 0.648, max: 0.652 },
];
const ON_SIZE = ['1.2495', '.75', '.5', '.5005', '1.1', '.65'];

let product: Product;
let ui: Tablet;
let machine: MachineClient;

const advice = (name: string) => ui.page.getByRole('group', { name });
const entered = (part: string) => machine.waitFor('size', (size) => size.part === part && size.feature === 'Neck');
const parts = () => machine.all('part').map(({ job, part }) => `${job}:${part}`);

beforeAll(async () => {
  const stages = [{ id: 'edge', lifeParts: 200 }];
  const tools = ['T0101', 'T0303', 'T0505'].map((id, i) => ({ id, offset: {}, offsetZ: i ? undefined : {}, stages }));
  const all = [...features.map((feature) => ({ ...feature, job: '4471' })), { ...features[0], id: 'Pin', job: '5020' }];
  product = await startProduct({ machines: [{ id: 'SL-20', units: 'inch', control: 'manual', tools, features: all }] });
  ui = await openOnTablet(await startBrowser(), product.httpUrl);
  machine = await product.connect('SL-20');
  await Promise.all(['part', 'measurement', 'tool', 'offset/T0101/z'].map(machine.listenTo));
});
afterEach(() => expect(ui.faults).toEqual([]));

describe('a lathe with no link', () => {
  const step = story();

  step('starts a job by asking what the control shows, and shows no offset before that', async () => {
    await ui.see('No part entered yet');
    await ui.look('shop-new');
    await ui.page.getByRole('link', { name: /SL-20/ }).tap();
    await ui.see('Which job is on the machine?');
    await ui.look('jobs');
    await ui.tap('4471');
    await ui.look('job-start');
    await ui.confirm('Start job');
    await ui.see('First: what does the control show?');
    await ui.look('first-off');
    expect(await ui.page.getByText('I moved an offset').count()).toBe(0);
    await ui.enter('0', '0', '-.0027', '0');
    await ui.see('Now cut one part, and gauge it');
    await ui.look('first-off-ready');
  });

  step('shows each size against its limits as it is typed, and what to key', async () => {
    await ui.enter('1.2495', '.75', '.5015', '.5009', '1.1');
    expect(await ui.page.getByText('Good', { exact: true }).count()).toBe(5);
    await ui.look('typing');
    await ui.enter('.65', '');
    for (const name of ['T0101, Z wear', 'T0303, X wear']) await ui.see('or set to', advice(name));
    await ui.look('to-key');
    for (const name of ['T0101, Z wear', 'T0303, X wear']) {
      await ui.tap('I keyed it', advice(name));
      await ui.see(/^Now /, advice(name));
    }
    await ui.look('keyed');
  });

  step('counts the parts between readings, from a gauge that ends with CR and LF, and asks for no tenth', async () => {
    const [keys, timestamp] = [await ui.page.context().newCDPSession(ui.page), Date.now() / 1000];
    const taps = await ui.tapsDuring(async () => {
      for (const text of ON_SIZE.with(4, '1.1001')
        .map((reading) => `${reading}\r\r`)
        .join('')) {
        await keys.send('Input.dispatchKeyEvent', {
          type: 'keyDown',
          key: text === '\r' ? 'Enter' : text,
          text,
          timestamp,
        });
      }
      await ui.enter('5');
      await entered('6');
    });
    expect([taps, parts()]).toEqual([0, [1, 2, 3, 4, 5, 6].map((n) => `4471:${n}`)]);
    await ui.see('194 parts left', ui.card('Tools'));
    await ui.see('After part 6: nothing to key');
  });

  step('questions a slip, keeps what was typed, and lists the parts around a bad one', async () => {
    await ui.enter(...ON_SIZE.with(3, '5.005'), '');
    await ui.see('Is the decimal mark in its place?', ui.dialog);
    await ui.look('slip');
    await ui.enter('');
    await ui.dialog.waitFor({ state: 'detached' });
    await ui.enter('.5012', '', '', '');
    await entered('11');
    await ui.see('Set 5 suspect parts aside.');
    await ui.see(/Bore.*0\.5012\sin/, ui.page.getByRole('list', { name: 'Open alerts' }));
    await ui.look('bad-part');

    await ui.page.getByText('I moved an offset myself').tap();
    await ui.tap('Other value', advice('T0303, X wear'));
    await ui.enter('-.035');
    await ui.see(/more than 0\.0118\d?\sin from the last offset/, ui.dialog);
    await ui.look('other-value');
    await ui.dialog.getByLabel('What the control shows').fill('-.0036');
    await ui.confirm('Save');
    await machine.waitFor('offset/T0303', ({ inControl }) => Math.abs(inControl + 0.0036 * 25.4) < 1e-6);
    await ui.enter(...ON_SIZE, '');
    await entered('12');
  });

  step('is not green until the parts are decided on and the alert is acknowledged', async () => {
    await ui.go('#/');
    await ui.see('1 alert to acknowledge');
    await ui.see('5 suspect parts', ui.page.locator('.tile.bad'));
    await ui.look('shop-suspects');
    await ui.go('#/machine/SL-20/suspects');
    await ui.page.getByRole('checkbox', { name: '11' }).tap();
    await ui.look('suspects');
    await ui.tap('Scrap');
    await ui.confirm('Scrap 1 part');
    await ui.see('4 suspect parts');
    await ui.tap('Tick all');
    await ui.tap('Release');
    await ui.look('release');
    await ui.confirm('Release 4 parts');
    await ui.see('No part is suspect.');
    await ui.go('#/machine/SL-20');
    await ui.tap('Acknowledge', ui.page.getByRole('list', { name: 'Missed alerts' }));
    await ui.page.getByRole('list', { name: 'Missed alerts' }).waitFor({ state: 'detached' });
    await ui.go('#/machine/SL-20/audit');
    await ui.see('Job 4471: 7, 8, 9, 10');
    await ui.look('audit');
  });

  step('takes a new insert with its typed offsets, and exports in inches', async () => {
    await ui.go('#/machine/SL-20');
    await ui.tap('Tool changed', ui.page.getByRole('group', { name: 'T0101', exact: true }));
    await ui.dialog.getByLabel('Worn out').check();
    await ui.dialog.getByLabel('Parts made with the old edge').fill('2');
    await ui.dialog.getByLabel('X wear').fill('0');
    await ui.dialog.getByLabel('Z wear').fill('.001');
    await ui.look('tool-changed');
    await ui.confirm('Confirm change');
    expect(await machine.waitFor('tool')).toMatchObject({ offset: 0, offsetZ: 0.0254, typed: true });
    expect(await machine.waitFor('life-ended')).toMatchObject({ tool: 'T0101', parts: 14 });

    await ui.go('#/machine/SL-20/live/Shoulder');
    await ui.see('Tool change', ui.page.locator('.legend'));
    await ui.see('+0.0010', ui.card('T0101 Z offset'));
    await ui.look('charts');
    await ui.go('#/machine/SL-20/export');
    await ui.page.getByLabel('Sizes of').selectOption('3/4 OD');
    await ui.look('export');
    const [download] = await Promise.all([ui.page.waitForEvent('download'), ui.tap('Sizes')]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/"size_in".*\r\n.*"1","3\/4 OD",,0\.75,0\.749,0\.751,/);
  });

  step('numbers the next job from 1, and trusts no offset from before its set-up', async () => {
    await ui.page.getByRole('link', { name: 'Change job' }).tap();
    await ui.tap('5020');
    await ui.confirm('Start job');
    await ui.see('First: what does the control show?');
    await ui.look('next-job');
    await ui.tap('Still 0.0000');
    await ui.see('Now cut one part, and gauge it');
    await ui.enter('1.2495', '');
    await machine.waitFor('size', ({ feature }) => feature === 'Pin');
    expect(parts().at(-1)).toBe('5020:1');
    const alerts = machine.all('alert').filter(({ state }) => state === 'raised');
    expect(alerts.map(({ kind }) => kind).filter((kind) => !/out-of-tolerance|wild-reading/.test(kind))).toEqual([]);
  });
});
