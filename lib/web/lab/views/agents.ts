import { runOnThreads } from '../../../analyses/agent-threads.js';
import { AGENT_COLOURS, backdropOf, GROUP_NAMES, paintFrame } from '../../../charts/agent-pictures.js';
import { chart } from '../../../charts/panels.js';
import { sleep } from '../../../core/concurrency.js';
import type { AgentRun } from '../../../models/agents/census.js';
import { agentScenario } from '../../../models/agents/scenario.js';
import { button, download, element } from '../dom.js';
import { headlines, plot, table } from '../outputs.js';
import type { View } from '../view.js';

type World = { agents: number; jumps: number; scale: number; east: number; north: number };

const DAYS = 100;
const ZOOM = 3;
const MS_A_DAY = 50;

export const agentsView: View<World> = {
  id: 'agents',
  title: 'Agents',
  question: 'How does it cross a continent?',
  tryThis: [
    'Click on land to start it there. Compare a capital with a mountain.',
    'Set long jumps to zero. What shape does the spread take now, and what stops it?',
    'How few long jumps still start outbreaks ahead of the front?',
    'Raise the number of agents. Why does the disease get worse?',
  ],
  datasets: ['eurostat-population'],
  controls: {
    jumps: { kind: 'slider', label: 'Long jumps (% of moves)', value: 0.3, min: 0, max: 3, step: 0.01 },
    scale: { kind: 'slider', label: 'Length of short steps (×)', value: 5, min: 1, max: 15, step: 0.5 },
    agents: { kind: 'slider', label: 'Agents (thousands)', value: 500, min: 200, max: 2000 },
    east: { kind: 'slider', label: 'Origin, east (km)', value: 1610, min: 0, max: 2599 },
    north: { kind: 'slider', label: 'Origin, north (km)', value: 925, min: 0, max: 2196 },
  },
  mount({ data, activity, set, warning, marked }) {
    const map = {
      ...data.map,
      population: Float64Array.from(data.map.population),
      country: Uint8Array.from(data.map.country),
    };
    const backdrop = backdropOf(map);
    const canvas = element('canvas', {
      width: ZOOM * map.columns,
      height: ZOOM * map.rows,
      role: 'img',
      'aria-label': 'Map of the agents',
    });
    const [numbers, curves, rows] = [
      headlines(),
      plot('agents', 'The share of agents in each state over time'),
      table('days', warning),
    ];
    const keys = GROUP_NAMES.map((name, k) =>
      element('span', {}, element('i', { style: `background: ${AGENT_COLOURS.safe[k]}` }), ` ${name}`),
    );
    const save = button('Download map', () => download('agents.png', canvas.toDataURL()));
    const caveat = element('p', { class: 'warning', hidden: '' });
    let world: World;

    function paint(frame: Uint8Array): void {
      const { width, height, data: pixels } = paintFrame(backdrop, frame, 'safe', ZOOM);
      const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
      pen.putImageData(new ImageData(new Uint8ClampedArray(pixels), width, height), 0, 0);
      Object.assign(pen, { strokeStyle: '#fff', fillStyle: '#fff', lineWidth: 2, font: '16px sans-serif' }).beginPath();
      pen.arc((ZOOM * world.east) / map.cellKm, height - (ZOOM * world.north) / map.cellKm, 9, 0, 2 * Math.PI);
      pen.stroke();
      pen.fillText(warning, 10, height / 2);
    }
    function show(days: AgentRun['days'], agents: number): void {
      const names = ['susceptible', 'infectious', 'recovered'] as const;
      const lines = names.map((name, k) => ({
        name,
        x: days.map(({ day }) => day),
        y: days.map((day) => (100 * day[name]) / agents),
        colour: (['blue', 'orange', 'grey'] as const)[k],
      }));
      curves.show(
        marked(
          chart({
            curves: lines,
            x: { title: 'Time (days)', range: [0, DAYS] },
            y: { title: 'Share of agents (%)', range: [0, 101] },
            height: 290,
          }),
        ),
      );
      rows.show(
        days.map(({ day, susceptible, incubating, infectious, recovered }) => ({
          day,
          susceptible,
          incubating,
          infectious,
          recovered,
        })),
      );
    }
    function showDay({ days, frames, scenario, warnings }: AgentRun): Promise<void> {
      const totals = days[days.length - 1];
      paint(frames.pop() as Uint8Array);
      numbers.show({
        Day: totals.day,
        Infectious: totals.infectious,
        Recovered: totals.recovered,
        [`Peak by day ${totals.day} (%)`]: (100 * Math.max(...days.map((day) => day.infectious))) / scenario.agents,
      });
      Object.assign(caveat, { textContent: warnings.join(' '), hidden: warnings.length === 0 });
      if (totals.day % 5 === 0) show(days, scenario.agents);
      return sleep(MS_A_DAY);
    }
    async function run(): Promise<void> {
      const origin = { eastKm: world.east, northKm: world.north };
      const movement = { longJumpChance: world.jumps / 100, scale: world.scale };
      const scenario = agentScenario({
        agents: 1000 * world.agents,
        days: DAYS,
        origin: { ...origin, radiusKm: 30 },
        movement,
      });
      paint(new Uint8Array(map.country.length).fill(1));
      caveat.hidden = curves.node.hidden = true;
      numbers.show({});
      rows.show([]);
      await runOnThreads({ scenario, map, origin }, 1, { frames: true, onDay: showDay });
    }
    canvas.addEventListener('click', ({ offsetX, offsetY }) => {
      const km = (share: number, cells: number): number =>
        Math.floor(Math.min(0.9995, Math.max(0, share)) * cells * map.cellKm);
      set({
        east: km(offsetX / canvas.clientWidth, map.columns),
        north: km(1 - offsetY / canvas.clientHeight, map.rows),
      });
    });
    const picture = element('figure', { class: 'lab-map' }, canvas, element('div', { class: 'counts' }, ...keys), save);
    return {
      results: [caveat, numbers.node, element('div', { class: 'pair' }, picture, curves.node), rows.node],
      update: (settings) => void ((world = settings), activity.start(run)),
    };
  },
};
