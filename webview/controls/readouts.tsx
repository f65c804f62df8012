// Small pieces that show numbers and names.
import type { ComponentChildren, VNode } from 'preact';
import { formatProbability } from '../../src/presentation/format';
import { Term } from './fields';

/** A user's text, cut short if need be and whole on hover. `bdi` stops it from reordering its neighbours. */
export function Name({ text }: { text: string }): VNode {
  return (
    <bdi class="name" title={text}>
      {text}
    </bdi>
  );
}

export function Share({ value, text = formatProbability(value) }: { value: number; text?: string }): VNode {
  return (
    <span class="share">
      <span class="bar">
        <span style={{ width: `${100 * value}%` }} />
      </span>
      <span class="figure">{text}</span>
    </span>
  );
}

/** A label, its explanation and its value. A fact with no value is left out. */
export type Fact = [label: string, hint: string, value: string | false | null | undefined];

export function Facts({ facts }: { facts: Fact[] }): VNode {
  return (
    <dl class="facts">
      {facts
        .filter(([, , value]) => value)
        .map(([label, hint, value]) => (
          <div>
            <dt>
              <Term hint={hint}>{label}</Term>
            </dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

interface TableProps {
  label: string;
  headings: ComponentChildren[];
  rows: ComponentChildren[][];
}

/** For a few rows. Many belong in a `Grid`. */
export function Table({ label, headings, rows }: TableProps): VNode {
  return (
    <div class="table" role="group" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th scope="col">{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr>
              {cells.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface SectionProps {
  title: string;
  hint?: string;
  caption?: string;
  wide?: boolean;
  children?: ComponentChildren;
}

export function Section({ title, hint, caption, wide, children }: SectionProps): VNode {
  return (
    <section class={wide ? 'wide' : undefined}>
      <h2>{hint ? <Term hint={hint}>{title}</Term> : title}</h2>
      {caption && <p class="caption">{caption}</p>}
      {children}
    </section>
  );
}
