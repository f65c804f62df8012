import type { FamilyDescription, MethodDescription } from '../../model/catalogue';
import type { Comparison } from '../../model/comparison';
import type { Recipe } from '../../model/protocol/calls';
import type { FigureName } from '../../model/result';
import { FIGURES, type Findings } from '../../presentation/figures';
import { formatNumber } from '../../presentation/format';
import { headlineOf } from '../../presentation/wording';
import { escapeHtml } from '../escaping';
import { citations, methodsParagraph } from './methods-paragraph';
import { selectedTable, tableNotes, type TextTable } from './tables';

export interface ReportContent extends Findings {
  recipe: Recipe;
  fileName: string;
  command: string | null;
  method?: MethodDescription;
  family?: FamilyDescription;
  version: string;
  /** How this version's refit differs from the result, which another version then made. */
  refitDifferences?: string[];
  figures: { name: FigureName; svg: Buffer }[];
}

const STYLE = `
body { font: 16px/1.55 Georgia, serif; color: #1b1b1b; background: #fff; max-width: 48rem; margin: 3rem auto; padding: 0 1rem; }
h1, h2, table, figcaption { font-family: system-ui, sans-serif; }
h1 { font-size: 1.6rem; } h2 { font-size: 1.15rem; margin-top: 2.2rem; }
table { border-collapse: collapse; width: 100%; font-size: 0.9rem; font-variant-numeric: tabular-nums; border-block: 2px solid; }
th, td { padding: 0.3rem 0.6rem; text-align: right; } th { border-bottom: 1px solid; }
th:first-child, td:first-child { text-align: left; overflow-wrap: anywhere; }
figure { margin: 2rem 0; break-inside: avoid; } img { max-width: 100%; } figcaption { font-size: 0.85rem; }
pre { white-space: pre-wrap; background: #f3f3f3; padding: 0.8rem; } p, pre { overflow-wrap: anywhere; }`;

const element = (tag: string, text: string): string => `<${tag}>${escapeHtml(text)}</${tag}>`;
const each = (tag: string, texts: string[]): string => texts.map((text) => element(tag, text)).join('');
const section = (title: string, body: string): string => (body ? `${element('h2', title)}\n${body}\n` : '');
const list = (tag: string, items: string[]): string =>
  items.length > 0 ? `<${tag}>${each('li', items)}</${tag}>` : '';

function table({ headings, rows }: TextTable): string {
  const body = rows.map((cells) => `<tr>${each('td', cells)}</tr>`).join('\n');
  return `<table><thead><tr>${each('th', headings)}</tr></thead><tbody>\n${body}\n</tbody></table>`;
}

function comparisonTable({ measure, folds, methods }: Comparison): string {
  return table({
    headings: ['Method', 'Variables', `${measure} (${folds} folds)`, 'Standard error'],
    rows: methods.map(({ method, size, error, standardError }) => [
      method,
      `${size}`,
      formatNumber(error, 4),
      formatNumber(standardError),
    ]),
  });
}

/** As an image, an SVG can neither run a script nor load anything. */
function figure({ name, svg }: ReportContent['figures'][number], index: number): string {
  const { title, caption } = FIGURES[name];
  return `<figure><img alt="${title}" src="data:image/svg+xml;base64,${svg.toString('base64')}">
<figcaption><b>Figure ${index + 1}. ${title}.</b> ${caption}</figcaption></figure>`;
}

/** A page that needs no other file and no network. */
export function reportHtml(content: ReportContent): string {
  const { result, recipe, fileName, command, comparison, figures, version, refitDifferences = [] } = content;
  const isReproduced = refitDifferences.length === 0;
  const study = { ...content, request: recipe.request, version: isReproduced ? version : null };
  const caveat = `This report has the stored numbers. Sparsefit ${version} gives others from the same data and seed.`;
  const title = `Sparse model of ${result.response.name} in ${fileName}`;
  const sections = [
    section(
      'Warnings',
      list(
        'ul',
        result.warnings.map(({ message }) => message),
      ),
    ),
    section('Selected variables', table(selectedTable(result, content.family)) + each('p', tableNotes(result))),
    section('Methods', element('p', methodsParagraph(study))),
    section('Comparison of methods', comparison ? comparisonTable(comparison) : ''),
    section('Figures', figures.map(figure).join('\n')),
    section(
      'Reproducing this result',
      (isReproduced ? '' : element('p', [caveat, ...refitDifferences].join(' '))) +
        (command ? element('pre', command) : '') +
        element('p', `The data has the SHA-256 hash ${recipe.sha256}.`),
    ),
    section('References', list('ol', citations(study))),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
${element('title', title)}
<style>${STYLE}</style>
</head>
<body><main>
${element('h1', title)}
${element('p', headlineOf(result))}
${sections.join('')}</main></body>
</html>
`;
}
