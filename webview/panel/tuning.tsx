import type { VNode } from 'preact';
import type { MethodDescription, SettingDescription } from '../../src/model/catalogue';
import type { FitState } from '../../src/model/protocol/panel';
import { DEFAULT_SEED, type Settings } from '../../src/model/request';
import { withSetting } from '../../src/presentation/choices';
import { formatNumber } from '../../src/presentation/format';
import { ChoiceField, parseCount, TypedField } from '../controls/fields';
import { TERMS } from '../terms';
import type { Draft } from './draft';

interface Props {
  draft: Draft;
  resolved?: Settings;
}

/** What the defaults came to in the last fit, since some depend on the data. */
export function resolvedDefaults({ result, recipe }: FitState): Settings {
  const given = recipe?.request.settings ?? {};
  return Object.fromEntries(Object.entries(result?.settings ?? {}).filter(([key]) => !(key in given)));
}

function Setting({ setting, draft: { request, edit }, resolved }: Props & { setting: SettingDescription }): VNode {
  const { key, type, description } = setting;
  const given = request.settings?.[key];
  const usual = setting.default ?? resolved?.[key];
  const usualText =
    usual === undefined ? 'Default' : `Default (${typeof usual === 'number' ? formatNumber(usual) : usual})`;
  const onChange = (value?: string): void => edit(withSetting(request, key, value || undefined));
  if (type === 'number' || type === 'integer') {
    // The text goes to the method as typed, and the method refuses what it cannot use.
    const parse = (text: string): string => text.trim();
    return (
      <TypedField
        label={key}
        hint={description}
        value={given?.toString()}
        placeholder={usualText}
        parse={parse}
        onChange={onChange}
      />
    );
  }
  const choices = (setting.choices ?? ['true', 'false']).map((value) => ({ value, label: value }));
  return (
    <ChoiceField
      label={key}
      hint={description}
      value={String(given ?? '')}
      choices={[{ value: '', label: usualText }, ...choices]}
      onChange={onChange}
    />
  );
}

/** A form made from the method's own declaration. */
export function Tuning({ method, draft, resolved }: Props & { method: MethodDescription }): VNode {
  const { request, edit } = draft;
  return (
    <div class="tuning" role="group" aria-label="Tuning">
      <p class="caption">{method.summary}</p>
      {method.settings.map((setting) => (
        <div class="setting" key={`${method.id} ${setting.key}`}>
          <Setting setting={setting} draft={draft} resolved={resolved} />
          <p class="caption">{setting.description}</p>
        </div>
      ))}
      <div class="setting">
        <TypedField
          label="seed"
          hint={TERMS.seed}
          value={request.seed}
          placeholder={`Default (${DEFAULT_SEED})`}
          parse={parseCount}
          onChange={(seed) => edit({ ...request, seed })}
        />
        <p class="caption">{TERMS.seed}</p>
      </div>
    </div>
  );
}
