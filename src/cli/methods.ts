import type { Command } from 'commander';
import { listMethods } from '../api/fit';
import type { MethodDescription, SettingDescription } from '../model/catalogue';
import { jsonChunks } from '../presentation/json-stream';
import { RULES } from '../presentation/rules';
import { paragraph, sections } from './layout';
import { print, printLines } from './output';

const INDENT = '  ';

function settingText({ key, type, choices, description, default: usual }: SettingDescription): string[] {
  const values = choices?.join('|') ?? (type === 'boolean' ? 'true|false' : type.toUpperCase());
  return [
    ...paragraph(`${key}=${values}${usual === undefined ? '' : `, by default ${usual}`}`, undefined, `${INDENT}--set `),
    ...paragraph(description, 'dim', INDENT.repeat(4)),
  ];
}

function methodText({ id, title, summary, families, rules, settings }: MethodDescription): string[] {
  return [
    ...paragraph(`${id}: ${title}`, 'bold'),
    ...paragraph(summary, undefined, INDENT),
    ...paragraph(families.join('|'), undefined, `${INDENT}--family `),
    ...(rules.length > 0
      ? paragraph(`${rules.join('|')}, by default ${rules[0]}`, undefined, `${INDENT}--select `)
      : []),
    ...settings.flatMap(settingText),
  ];
}

function rulesText(methods: MethodDescription[]): string[] {
  const rules = [...new Set(methods.flatMap((method) => method.rules))];
  const lines = rules.flatMap((rule) => paragraph(RULES[rule].summary, undefined, INDENT + rule.padEnd(10)));
  return lines.length > 0 ? [...paragraph('Selection rules', 'bold'), ...lines] : [];
}

function list(id: string | undefined, { json }: { json?: boolean }): void {
  const methods = listMethods(id);
  if (json) print(jsonChunks(methods));
  else printLines(sections(...methods.map(methodText), rulesText(methods)));
}

export function registerMethods(program: Command): void {
  program
    .command('methods')
    .description('list the methods and their settings')
    .argument('[id]', 'one method alone')
    .option('--json', 'print them as JSON')
    .action(list);
}
