import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { toBatchSchema, type BatchState } from '../../src/model/protocol/batch-panel';
import type { BatchSummary } from '../../src/model/stored/batch';
import { formatCount, formatList } from '../../src/presentation/format';
import { withControls } from '../../src/presentation/remedies';
import { Notice, Notices, ProgressBar } from '../controls/notice';
import { Button } from '../controls/toolkit';
import { post, rememberId, useHost } from '../host';
import { Effects } from './effects';

function describeBatch({ responses, pending, failed, effects }: BatchSummary): string {
  const fitted = responses.length - pending.length - failed.length;
  const among = fitted < responses.length ? `${fitted.toLocaleString('en')} of ` : '';
  return `${formatCount(effects.length, 'effect')} selected for ${among}${formatCount(responses.length, 'response')}.`;
}

function Unfinished({ pending }: Pick<BatchSummary, 'pending'>): VNode {
  return (
    <Notice kind="warning">
      This batch is incomplete, with {formatCount(pending.length, 'response')} still to fit: {formatList(pending, 4)}.
      Resume to go on here, or Refresh if a cluster is at work on it.
    </Notice>
  );
}

/** The first warning of each kind stands for the rest, since thousands of responses may have the same one. */
function warningsOf({ warnings, summary }: BatchState): string[] {
  const kinds = new Map<string, { message: string; responses: string[] }>();
  for (const warning of summary?.warnings ?? []) {
    const { code, response } = warning;
    if (!kinds.has(code)) kinds.set(code, { message: withControls(warning), responses: [] });
    kinds.get(code)?.responses.push(response);
  }
  const grouped = [...kinds.values()].map(({ message, responses: [first, ...rest] }) => {
    return `${first}: ${message}${rest.length > 0 ? ` The same kind of warning holds for ${formatList(rest, 4)}.` : ''}`;
  });
  return [...warnings.filter(({ code }) => !kinds.has(code)).map(withControls), ...grouped];
}

export function BatchPage(): VNode | null {
  const [state, setState] = useState<BatchState>();
  useHost(toBatchSchema, (changes) => {
    if (changes.folder) rememberId(changes.folder);
    setState((previous) => (previous || changes.folder ? ({ ...previous, ...changes } as BatchState) : undefined));
  });
  if (!state) return null;
  const { folder, summary, activity, problem } = state;
  const pending = summary?.pending ?? [];
  const failures =
    summary?.failed.map((failure) => `${failure.response} could not be fitted. ${withControls(failure)}`) ?? [];
  return (
    <main>
      <header>
        <bdi class="caption source" title={folder}>
          {folder.split(/[\\/]/).at(-1)}
        </bdi>
        <div class="actions">
          {!activity && pending.length > 0 && <Button onClick={() => post({ type: 'resume' })}>Resume</Button>}
          <Button secondary onClick={() => post({ type: activity ? 'cancel' : 'refresh' })}>
            {activity ? 'Cancel' : 'Refresh'}
          </Button>
        </div>
      </header>
      <h1 aria-live="polite">
        {summary ? describeBatch(summary) : activity ? 'Many responses' : 'No response has been fitted.'}
      </h1>
      {activity && <ProgressBar step={activity} />}
      <div class="notices">
        {problem && <Notice kind="error">{problem}</Notice>}
        {!activity && pending.length > 0 && <Unfinished pending={pending} />}
        <Notices kind="warning" texts={failures} noun="failures" />
        <Notices kind="warning" texts={warningsOf(state)} noun="warnings" />
      </div>
      {summary && <Effects summary={summary} />}
    </main>
  );
}
