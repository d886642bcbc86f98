import { extent } from './axes.js';

type Box = { x: number; y: number; width: number; height: number };

const SIDES = [
  ['top center', 0, 1],
  ['middle right', 1, 0],
  ['middle left', -1, 0],
  ['bottom center', 0, -1],
] as const;

function overlap(a: Box, b: Box): boolean {
  return Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;
}

/** For each point, the side on which its label covers the fewest points and earlier labels. `size` is in pixels. With `sideways`, never above or below. */
export function labelSides(
  x: number[],
  y: number[],
  labels: string[],
  size: { width: number; height: number },
  sideways = false,
): (typeof SIDES)[number][0][] {
  const [across, up] = [extent(x), extent(y)].map(
    ([low, high]) =>
      (value: number) =>
        (0.8 * (value - low)) / (high - low || 1),
  );
  const points = x.map((value, k) => ({
    x: size.width * across(value),
    y: size.height * up(y[k]),
    width: 7,
    height: 7,
  }));
  const taken: Box[] = [...points];
  return points.map((point, k) => {
    const width = 7.5 * (labels[k]?.length ?? 0);
    const choices = SIDES.filter(([, , dy]) => !sideways || dy === 0).map(([side, dx, dy]) => {
      const box = { x: point.x + dx * (width / 2 + 5), y: point.y + dy * 11, width, height: 11 };
      return { side, box, covered: taken.filter((other) => overlap(box, other)).length };
    });
    const best = choices.reduce((a, b) => (b.covered < a.covered ? b : a));
    taken.push(best.box);
    return best.side;
  });
}
