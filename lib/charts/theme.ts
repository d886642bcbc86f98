// The colours, fonts and labels that all figures share.
import type { Config, Data, Layout } from 'plotly.js-dist';
import { channelsOf } from '../core/pixels.js';

/** A Plotly figure as plain data. Change it freely before you show it. */
export interface Figure {
  data: Data[];
  layout: Partial<Layout>;
}

export type Annotation = NonNullable<Layout['annotations']>[number];

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
export const COLOURS = {
  blue: '#0072b2',
  vermilion: '#d55e00',
  green: '#009e73',
  orange: '#e69f00',
  purple: '#cc79a7',
  sky: '#56b4e9',
  black: '#1c2430',
  grey: '#8a94a0',
};
export type Colour = keyof typeof COLOURS;

/** Light to dark, so that each reads in grey too. */
const RAMPS = {
  blue: ['#f3f8d5', '#a9dab8', '#43b0c2', '#246fb0', '#16266d'],
  red: ['#fffbe0', '#fdd283', '#f48a3c', '#c73a22', '#620a1e'],
};
export type Ramp = keyof typeof RAMPS;

/** Away from a midpoint. Blue and orange stay apart with any common colour blindness, and neither starts at grey. */
export const DIVERGING = {
  below: ['#cfe6f5', '#6bb0dc', '#1f6fb2', '#0b2f6b'],
  above: ['#fdd9a0', '#f59a42', '#c9500f', '#6e2004'],
};

export const WIDTH = 900;
/** Arimo, which we measure and draw with, has the letter widths of Arial and Helvetica. */
export const FONT = 'Arial, Helvetica, Arimo, "Liberation Sans", sans-serif';
export const GRID_LINE = '#e6e9ed';

export const PLOT_CONFIG: Partial<Config> = {
  displaylogo: false,
  scrollZoom: false,
  // Named one by one, which leaves out the button that uploads the chart.
  modeBarButtons: [['toImage', 'resetViews']],
};

/** The colour at a share of the way along evenly spaced colours. */
export function blend(colours: string[], share: number): number[] {
  const place = share * (colours.length - 1);
  const [from, to] = [Math.floor, Math.ceil].map((round) => channelsOf(colours[round(place)]));
  return from.map((channel, c) => channel + (place % 1) * (to[c] - channel));
}

export function rampColour(ramp: Ramp, share: number): number[] {
  return blend(RAMPS[ramp], share);
}

export function translucent(colour: Colour, opacity: number): string {
  return `rgba(${channelsOf(COLOURS[colour]).join(',')},${opacity})`;
}

/** Plotly reads tags and %{…} in any text. This keeps a name a name. */
export function plain(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('%{', '&#37;{');
}

export function baseLayout(height: number): Partial<Layout> {
  return {
    width: WIDTH,
    height,
    font: { family: FONT, size: 13, color: COLOURS.black },
    paper_bgcolor: '#ffffff',
    plot_bgcolor: '#ffffff',
    hovermode: 'closest',
    // In the margin, as along the top it would cover the legend.
    modebar: { orientation: 'v' },
  };
}

/** Text placed in fractions of the plotting area. It is Plotly markup: pass users' text through `plain`. */
export function label(text: string, x: number, y: number, style: Annotation = {}): Annotation {
  // So aligned, it grows away from its anchor for a viewer whose font is wider than the one that it was measured in.
  const align = style.xanchor === 'center' || style.xanchor === 'right' ? style.xanchor : 'left';
  return {
    text,
    x,
    y,
    align,
    xref: 'paper',
    yref: 'paper',
    showarrow: false,
    xanchor: 'left',
    yanchor: 'bottom',
    ...style,
  };
}

/** The figure with a warning in a strip of its own along the bottom. */
export function withWarning(figure: Figure, text: string): Figure {
  const { layout } = figure;
  const bottom = layout.margin?.b ?? 80;
  const style = { yanchor: 'top', yshift: -bottom, bgcolor: '#fdf0c8', font: { size: 13, color: '#6b4500' } } as const;
  return {
    data: figure.data,
    layout: {
      ...layout,
      height: (layout.height ?? 450) + 28,
      margin: { ...layout.margin, b: bottom + 28 },
      annotations: [
        ...(layout.annotations ?? []),
        label(`<b>${plain(text)}</b>`, 0.5, 0, { ...style, xanchor: 'center' }),
      ],
    },
  };
}
