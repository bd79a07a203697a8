import type * as Re2 from "re2js";
import { RE2JS as engineAtStart } from "#re2js";
import { defineFilter } from "../../api/filter.ts";
import {
  aBoolean,
  aListOf,
  anObjectWith,
  aString,
  type Check,
  matching,
  parseJson,
  satisfying,
} from "../../base/checks.ts";
import { ConfigError } from "../../base/errors.ts";
import { lazily } from "./lazy.ts";
import { withMacrosAsCharacters } from "./stand-ins.ts";

interface RuleSettings {
  pattern: string;
  replacement: string;
  flags?: string;
  enabled?: boolean;
  /** In a sub-rule: the parent's capture group that it works on. */
  group?: number | string;
  subrules?: RuleSettings[];
}

interface Rule {
  pattern: Re2.RE2JS;
  /** Text, and the numbers of capture groups. */
  replacement: (string | number)[];
  subrules: Map<number, Rule[]>;
}

/** Rules feed each other, so a few that double their input would soon fill the memory. */
const mostOutput = (input: string): number => 1_000_000 + 20 * input.length;

/** A server has the engine from the start, to refuse a wrong pattern then. Elsewhere it is fetched when it is needed. */
const engine = lazily(async () => engineAtStart ?? (await import("re2js")).RE2JS);

const RULE = {
  name: aString,
  pattern: matching(/./s, "a regular expression"),
  replacement: aString,
  flags: matching(/^[ims]*$/, 'any of the letters "i", "m" and "s"'),
  enabled: aBoolean,
  subrules: ((value, path) => checkSubrules(value, path)) as Check,
};
const group = satisfying((value) => typeof value === "string" || Number.isInteger(value), "a group's number or name");
const checkSubrules = aListOf(anObjectWith({ group, ...RULE }, ["group", "pattern", "replacement"]));
const checkSets = aListOf(
  anObjectWith({ name: aString, enabled: aBoolean, rules: aListOf(anObjectWith(RULE, ["pattern", "replacement"])) }, [
    "rules",
  ]),
);

function compilePattern({ pattern, flags = "" }: RuleSettings, path: string): Re2.RE2JS {
  const RE2JS = engineAtStart ?? engine();
  const bits = { i: RE2JS.CASE_INSENSITIVE, m: RE2JS.MULTILINE, s: RE2JS.DOTALL };
  try {
    return RE2JS.compile(
      pattern,
      [...flags].reduce((sum, flag) => sum | bits[flag as keyof typeof bits], 0),
    );
  } catch (error) {
    const advice = "it must be in RE2's syntax, which has no look-around and no back-references";
    throw new ConfigError(`${path}.pattern`, `${(error as Error).message}; ${advice}`);
  }
}

function groupNumber(pattern: Re2.RE2JS, reference: number | string, path: string): number {
  const named = pattern.namedGroups();
  const number = Object.hasOwn(named, reference)
    ? named[reference]
    : /^\d+$/.test(`${reference}`)
      ? Number(reference)
      : undefined;
  if (number !== undefined && number <= pattern.groupCount()) return number;
  const accepted = [`0 to ${pattern.groupCount()}`, ...Object.keys(named)].join(", ");
  throw new ConfigError(path, `names the group ${reference}, but the pattern has only ${accepted}`);
}

function compileRule(settings: RuleSettings, path: string): Rule {
  const pattern = compilePattern(settings, path);
  const replacement = settings.replacement.split(/(\$(?:\$|\d{1,2}|\{\w+\}))/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    return piece === "$$" ? "$" : groupNumber(pattern, piece.replace(/[${}]/g, ""), `${path}.replacement`);
  });
  const subrules = new Map<number, Rule[]>();
  for (const [index, subrule] of (settings.subrules ?? []).entries()) {
    const subpath = `${path}.subrules[${index}]`;
    const number = groupNumber(pattern, subrule.group ?? 0, `${subpath}.group`);
    const compiled = compileRule(subrule, subpath);
    if (subrule.enabled !== false) subrules.set(number, [...(subrules.get(number) ?? []), compiled]);
  }
  return { pattern, replacement, subrules };
}

const compiledRules = new WeakMap<object, Rule[]>();

function readSets(settings: { sets: string }): { enabled?: boolean; rules: RuleSettings[] }[] {
  const sets = parseJson(settings.sets.trim() || "[]", "sets");
  checkSets(sets, "sets");
  return sets as ReturnType<typeof readSets>;
}

function rulesOf(settings: { sets: string }): Rule[] {
  let rules = compiledRules.get(settings);
  if (!rules) {
    rules = readSets(settings).flatMap((set, setIndex) =>
      set.rules.flatMap((rule, index) => {
        const compiled = compileRule(rule, `sets[${setIndex}].rules[${index}]`);
        return set.enabled === false || rule.enabled === false ? [] : compiled;
      }),
    );
    compiledRules.set(settings, rules);
  }
  return rules;
}

function applyRule(text: string, { pattern, replacement, subrules }: Rule, most: number): string {
  const matcher = pattern.matcher(text);
  let result = "";
  let copied = 0;
  while (matcher.find()) {
    result += text.slice(copied, matcher.start());
    for (const piece of replacement) {
      result +=
        typeof piece === "string" ? piece : applyRules(matcher.group(piece) ?? "", subrules.get(piece) ?? [], most);
    }
    copied = matcher.end();
    if (result.length > most) throw new RangeError(`The rules made more than ${most} characters.`);
  }
  return result + text.slice(copied);
}

const applyRules = (text: string, rules: Rule[], most: number): string =>
  rules.reduce((changed, rule) => applyRule(changed, rule, most), text);

export const rules = defineFilter({
  name: "rules",
  label: "Replacement rules",
  description: "Replaces what your own patterns match. The result still has to pass the allow-list.",
  stage: "generate",
  pure: true,
  timeLimited: true,
  settings: {
    sets: {
      type: "text",
      input: "json",
      multiline: true,
      default: "[]",
      label: "Rule sets",
      help: 'As JSON: [{"name": "Signs", "rules": [{"pattern": "\\\\(c\\\\)", "replacement": "©"}]}]',
    },
    help: { type: "text", default: "", label: "Tip for authors" },
  },
  help: ({ help }) => help,
  check: (settings) => void (engineAtStart ? rulesOf : readSets)(settings),
  load: engine.load,
  run: (text, { settings }) =>
    withMacrosAsCharacters(text.replace(/\r\n?/g, "\n"), (masked) =>
      applyRules(masked, rulesOf(settings), mostOutput(text)),
    ),
});
