// What every figure shares. A figure is plain data, so the same one serves the page and an export.
import type { Data, Layout, LayoutAxis, Shape } from 'plotly.js';
import { terminalText } from '../../src/presentation/terminal-text';
import type { Palette } from './palette';

export interface Figure {
  data: Data[];
  layout: Partial<Layout> & { height: number };
}

/**
 * Plotly reads tags and entities in every label, so a user's text passes through here.
 * It also fills in `%{...}` in templates, which is why hover text is always given as `text`.
 */
export function label(text: string, longest = 32): string {
  // A control character would make an exported SVG unreadable.
  const letters = [...terminalText(text)];
  const short = letters.length > longest ? `${letters.slice(0, longest - 1).join('')}…` : letters.join('');
  return short.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function axis(palette: Palette, title: string, rest: Partial<LayoutAxis> = {}): Partial<LayoutAxis> {
  return {
    title: { text: label(title, 60), standoff: 8 },
    automargin: true,
    fixedrange: true,
    exponentformat: 'e',
    gridcolor: palette.grid,
    zeroline: false,
    ...rest,
  };
}

/** Names at the positions 0, 1, 2 and so on. As categories, two that were cut to the same text would merge. */
export function namedAxis(palette: Palette, names: string[], rest: Partial<LayoutAxis> = {}): Partial<LayoutAxis> {
  const ticktext = names.map((name) => label(name, 22));
  const range = [names.length - 0.5, -0.5];
  return axis(palette, '', {
    tickvals: [...names.keys()],
    ticktext,
    range,
    showgrid: false,
    ticks: 'outside',
    tickcolor: palette.background,
    ...rest,
  });
}

export const zeroLine = ({ muted }: Palette): Partial<LayoutAxis> => ({ zeroline: true, zerolinecolor: muted });

export function guide({ muted }: Palette, place: Partial<Shape>): Partial<Shape> {
  return { type: 'line', line: { color: muted, width: 1, dash: 'dash' }, ...place };
}

export const LEGEND_ABOVE: Partial<Layout> = {
  showlegend: true,
  legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom', itemclick: false, itemdoubleclick: false },
};

export function figure(palette: Palette, data: Data[], layout: Figure['layout']): Figure {
  const font = { family: palette.font, size: 11, color: palette.text };
  return {
    data,
    layout: {
      font,
      paper_bgcolor: palette.background,
      plot_bgcolor: palette.background,
      margin: { l: 8, r: 12, t: 8, b: 8 },
      showlegend: false,
      hovermode: 'closest',
      hoverlabel: { font, bgcolor: palette.background, bordercolor: palette.muted },
      ...layout,
    },
  };
}

/** Whole intervals as one broken line. Unlike error bars they need not hold their point. */
export function segments(
  ends: ([number, number] | null)[],
  at: number[],
): { along: (number | null)[]; across: (number | null)[] } {
  return {
    along: ends.flatMap((pair) => (pair ? [...pair, null] : [])),
    across: ends.flatMap((pair, i) => (pair ? [at[i], at[i], null] : [])),
  };
}
