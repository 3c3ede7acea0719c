/** Syntax colours, by highlight.js. */

import { show, ShutterlineError } from "../support/errors.ts";
import { openPackage } from "../support/packages.ts";
import { didYouMean } from "../support/suggest.ts";

interface Highlighter {
  listLanguages(): string[];
  getLanguage(name: string): { aliases?: string[] } | undefined;
  highlight(source: string, options: { language: string; ignoreIllegals: boolean }): { value: string };
}

export const THEMES = {
  dark: {
    plain: "#e6edf3",
    keyword: "#ff7b72",
    string: "#a5d6ff",
    constant: "#79c0ff",
    comment: "#8b949e",
    callable: "#d2a8ff",
    type: "#ffa657",
    tag: "#7ee787",
  },
  light: {
    plain: "#1f2328",
    keyword: "#cf222e",
    string: "#0a3069",
    constant: "#0550ae",
    comment: "#6e7781",
    callable: "#8250df",
    type: "#953800",
    tag: "#116329",
  },
};

export type Role = keyof typeof THEMES["dark"];

const SCOPES: Record<Role, string> = {
  plain: "subst params",
  keyword: "keyword doctag template-tag operator deletion variable.language",
  string: "string regexp char link code",
  constant: "number literal attr attribute meta variable template-variable symbol section selector-id selector-class",
  comment: "comment quote",
  callable: "title selector-pseudo",
  type: "type built_in title.class bullet",
  tag: "name selector-tag addition",
};

const ROLES = new Map(
  Object.entries(SCOPES).flatMap(([role, scopes]) => scopes.split(" ").map((scope) => [scope, role as Role])),
);
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#x27": "'" };
/** Names that people use, and highlight.js lacks or means otherwise. */
const OTHER_NAMES: Record<string, string> = {
  shell: "bash",
  plain: "plaintext",
  vue: "xml",
  svelte: "xml",
  "objective-c": "objectivec",
};
/** In these, a word before a bracket is not a call. */
const PROSE = /^(plaintext|text|txt|markdown|md|xml|html|svg|diff|patch|ya?ml|tex|latex)$/;

/** The whole source, in pieces. */
export async function highlight(source: string, given: string): Promise<{ text: string; role: Role }[]> {
  const name = given.toLowerCase();
  const language = Object.hasOwn(OTHER_NAMES, name) ? OTHER_NAMES[name] : name;
  // A grammar may use others, so with fewer loaded the colours would depend on what had been asked for before.
  const highlighter = (await openPackage("highlight.js")).require<Highlighter>("./lib/index.js");
  if (!highlighter.getLanguage(language)) {
    const names = highlighter.listLanguages();
    const aliases = names.flatMap((name) => highlighter.getLanguage(name)!.aliases ?? []);
    const advice = didYouMean(name, [...names, ...aliases]) ||
      '; expected a name such as "typescript", "python" or "text"';
    throw new ShutterlineError(`unknown language ${show(given)}${advice}`);
  }
  const html = highlighter.highlight(source, { language, ignoreIllegals: true }).value;
  const roles: Role[] = ["plain"];
  const pieces: { text: string; role: Role }[] = [];
  for (
    const [markup, scope, detail] of html.matchAll(
      /<span class="(?:hljs-)?([\w-]+)(?: ([a-z]+))?[^>]*>|<\/span>|[^<]+/g,
    )
  ) {
    if (scope) roles.push(ROLES.get(`${scope}.${detail}`) ?? ROLES.get(scope) ?? roles.at(-1)!);
    else if (markup === "</span>") roles.pop();
    else {
      const text = markup.replace(/&(amp|lt|gt|quot|#x27);/g, (_, entity) => ENTITIES[entity]);
      const role = roles.at(-1)!;
      // Many grammars mark a function only where it is defined.
      const parts = role === "plain" && !PROSE.test(language)
        ? text.split(/(?<![\p{L}\d_$])([\p{L}_$][\p{L}\d_$]*)(?=\()/u)
        : [text];
      parts.forEach((text, i) => pieces.push({ text, role: i % 2 === 1 ? "callable" : role }));
    }
  }
  return pieces.filter(({ text }) => text !== "");
}
