// The quick picks for a method and its tuning, made from the catalogue.
import * as vscode from 'vscode';
import type { MethodDescription, SettingDescription } from '../../model/catalogue';
import { Refusal } from '../../model/refusal';
import type { FitRequest } from '../../model/request';
import {
  methodOf,
  suitableMethods,
  usualComparison,
  withMethod,
  withoutPoint,
  withSetting,
} from '../../presentation/choices';
import { RULES } from '../../presentation/rules';
import { plainText } from '../escaping';
import type { Fit } from '../fits/fit';
import type { Workbench } from '../workbench';

const requestOf = (fit: Fit): FitRequest => {
  const { request, recipe } = fit.state;
  return withoutPoint(request.method === recipe?.request.method ? { ...request, view: fit.view } : request);
};

function methodItem({ id, title, summary }: MethodDescription): vscode.QuickPickItem & { id: string } {
  return { id, label: title, description: id, detail: summary };
}

export async function chooseMethod({ engines, panels }: Workbench, fit: Fit): Promise<void> {
  const request = requestOf(fit);
  const items = suitableMethods(await engines.methods(), request)
    .map(methodItem)
    .map((item) => (item.id === request.method ? { ...item, description: `${item.id} · current` } : item));
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Choose Method',
    placeHolder: plainText(`A method for ${request.response}`),
    matchOnDescription: true,
  });
  if (!chosen) return;
  panels.show(fit);
  await fit.run(withMethod(request, chosen.id));
}

/** Null when dismissed, and undefined for the default. */
async function askValue(setting: SettingDescription, present?: string): Promise<string | undefined | null> {
  const { key, type, description } = setting;
  if (type === 'choice' || type === 'boolean') {
    const values = (setting.choices ?? ['true', 'false']).map((label) => ({ label, value: label }));
    const items = [...values, { label: 'Default', value: undefined }];
    const chosen = await vscode.window.showQuickPick(items, { title: key, placeHolder: description });
    return chosen ? chosen.value : null;
  }
  const valid = type === 'integer' ? Number.isInteger : Number.isFinite;
  const typed = await vscode.window.showInputBox({
    title: key,
    prompt: `${description} Leave it empty for the default.`,
    value: present,
    validateInput: (text) => (valid(Number(text)) ? null : `Type a ${type === 'integer' ? 'whole ' : ''}number.`),
  });
  return typed === undefined ? null : typed.trim() || undefined;
}

async function chooseRule(fit: Fit, { id, rules }: MethodDescription): Promise<void> {
  const items = rules.map((rule) => ({
    rule,
    label: RULES[rule].title,
    description: rule,
    detail: RULES[rule].summary,
  }));
  const chosen = await vscode.window.showQuickPick(items, { title: 'Selection rule', matchOnDescription: true });
  if (!chosen) return;
  const request = requestOf(fit);
  const view = { select: chosen.rule, intervalLevel: request.view?.intervalLevel };
  await (fit.state.result?.method === id ? fit.changeView(view) : fit.run({ ...request, view }));
}

export async function chooseTuning({ engines, panels }: Workbench, fit: Fit): Promise<void> {
  const request = requestOf(fit);
  const method = methodOf(await engines.methods(), request);
  if (!method) throw new Refusal('This fit has no method yet. Choose a method first.');
  const inForce = { ...(fit.state.result?.method === method.id && fit.state.result.settings), ...request.settings };
  const items: (vscode.QuickPickItem & { setting?: SettingDescription })[] = method.settings.map((setting) => ({
    setting,
    label: setting.key,
    description: plainText(String(inForce[setting.key] ?? setting.default ?? 'automatic')),
    detail: setting.description,
  }));
  if (method.rules.length > 0) {
    const description = fit.state.result?.select ?? undefined;
    items.unshift({ label: 'Selection rule', description, detail: 'How the posterior becomes one sparse model.' });
  }
  const chosen = await vscode.window.showQuickPick(items, { title: `Choose Tuning: ${method.title}` });
  if (!chosen) return;
  panels.show(fit, true);
  if (!chosen.setting) return chooseRule(fit, method);
  const { key } = chosen.setting;
  const value = await askValue(chosen.setting, request.settings?.[key]?.toString());
  if (value !== null) await fit.run(withSetting(request, key, value));
}

export async function compareMethods({ engines, panels }: Workbench, fit: Fit): Promise<void> {
  const request = fit.state.recipe?.request;
  if (!request) throw new Refusal('Methods are compared on a fit that has a result. Fit a model first.');
  const methods = suitableMethods(await engines.methods(), request);
  const usual = usualComparison(methods, request);
  const chosen = await vscode.window.showQuickPick(
    methods.map((method) => ({ ...methodItem(method), picked: usual.includes(method.id) })),
    { title: 'Compare Methods', placeHolder: 'Choose two or more', canPickMany: true, matchOnDescription: true },
  );
  if (!chosen) return;
  if (chosen.length < 2) throw new Refusal('A comparison needs at least two methods. Choose more.');
  panels.show(fit).showTab('compare');
  await fit.compare(chosen.map(({ id }) => id));
}
