import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Step } from '../../src/model/protocol/calls';
import { formatPercent } from '../../src/presentation/format';
import { Icon } from './icon';

export type NoticeKind = 'info' | 'warning' | 'error' | 'set';

export function Notice({
  kind,
  hint,
  children,
}: {
  kind: NoticeKind;
  hint?: string;
  children: ComponentChildren;
}): VNode {
  return (
    <div class={`notice notice-${kind}`} role={kind === 'error' ? 'alert' : undefined} title={hint}>
      <Icon name={kind} />
      <div>{children}</div>
    </div>
  );
}

export function LinkButton({ onClick, children }: { onClick(): void; children: ComponentChildren }): VNode {
  return (
    <button class="link" onClick={onClick}>
      {children}
    </button>
  );
}

const FIRST_SHOWN = 3;

/** A long run of notices would push the result off the screen, so the later ones wait for a click. */
export function Notices({
  kind,
  hint,
  texts,
  noun,
}: {
  kind: NoticeKind;
  hint?: string;
  texts: string[];
  noun: string;
}): VNode {
  const [all, setAll] = useState(false);
  const shown = all || texts.length <= FIRST_SHOWN + 1 ? texts : texts.slice(0, FIRST_SHOWN);
  return (
    <>
      {shown.map((text) => (
        <Notice kind={kind} hint={hint}>
          {text}
        </Notice>
      ))}
      {shown.length < texts.length && (
        <LinkButton onClick={() => setAll(true)}>
          Show {texts.length - shown.length} more {noun}
        </LinkButton>
      )}
    </>
  );
}

export function ProgressBar({ step: { stage, fraction } }: { step: Step }): VNode {
  const percent = fraction === null ? undefined : Math.round(100 * Math.min(fraction, 1));
  return (
    <div class="progress">
      <div class="track" role="progressbar" aria-label={stage} aria-valuenow={percent}>
        <div class={percent === undefined ? 'endless' : ''} style={{ width: `${percent ?? 20}%` }} />
      </div>
      <span>
        {stage}
        {fraction === null ? '…' : ` · ${formatPercent(fraction)}`}
      </span>
    </div>
  );
}
