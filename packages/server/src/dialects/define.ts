/* What a dialect is: one way of writing macros, such as shortcodes. Each other file here reads and prints one. */

import type { ArgumentSpan, SyntaxPatterns } from "../../../shared/src/protocol.ts";

/** What a dialect may know of a macro that is written in it. */
export interface DialectMacro {
  name: string;
  body?: "rich" | "text";
  bodyOptional?: boolean;
  positional?: readonly string[];
  args?: Readonly<Record<string, { type: string; otherNames?: readonly string[] }>>;
}

export type { ArgumentSpan };

/** What a dialect knows of a body: `raw` is text in which no tags are read, and a `comment` is not published. */
export type BodyKind = "raw" | "code" | "comment";

/** One tag. `end` and spans are offsets in the source given to `parse`. */
export type MacroTag = { name: string; end: number } & (
  | {
      /** An `open` tag is paired with a later `close` tag, if there is one. */
      kind: "single" | "open";
      args: Record<string, unknown>;
      spans?: Record<string, ArgumentSpan>;
      /** A mistake that does not stop the macro from rendering. */
      problem?: string;
      /** For a tag that is not declared. It needs the pattern `closer`. */
      body?: BodyKind;
    }
  | { kind: "close" }
  | { kind: "escape"; text: string }
  | { kind: "malformed"; problem: string }
);

/** Regular expression sources, used without flags and without back-references or named groups. */
export interface DialectPatterns {
  /** Matches wherever `parse` should be tried. Text that matches is escaped when an author means it literally. */
  opener: string;
  /** Matches where an escape starts. Escapes are read in code too. */
  escape?: string;
  /** Matches a macro written in full, which then comes alive in the editor. */
  complete?: string;
  /** Matches a macro that counts only as the whole of a paragraph. Such text is always meant, so never escaped. */
  alone?: string;
  /** A cheaper test that any text with such a macro passes. The default is `opener`. */
  hint?: string;
  /** Matches what an author types before a name, which opens the list of macros. */
  prefix?: string;
  /** Matches where a closing tag starts. With it, a body that is not rich may hold anything but its closing tag. */
  closer?: string;
  /** How text that looks like a tag is written in Markdown code, where entities do not work. For `String.replace`. */
  literals?: SyntaxPatterns["literals"];
}

/** A way of writing macros. Pairing, nesting, previews and forms are shared; a dialect only parses and prints. */
export interface Dialect {
  /** Shown as `data-macro-provider`. */
  name: string;
  /** Whether its macros are looked for in attribute values. */
  inAttributes?: boolean;
  /** Set for a language that runs before Markdown and HTML are read, and so finds its tags in code too. */
  inCode?: boolean | "fences";
  /** The language's own tags, by name, which the editor offers where a format switches the dialect on. */
  standard?: Readonly<Record<string, string>>;
  /** With `anyTag`, the patterns also match tags that are not declared. */
  patterns(macros: readonly DialectMacro[], anyTag?: boolean): DialectPatterns;
  /** Reads the tag at `start`. Undefined leaves the text alone. */
  parse(source: string, start: number, macros: ReadonlyMap<string, DialectMacro>): MacroTag | undefined;
  /**
   * Writes a tag. Given the `original` tag, it changes only the arguments in `args` (`null` removes one) and keeps
   * the spelling of the rest.
   */
  print(macro: DialectMacro, args: Readonly<Record<string, unknown>>, original?: string): string;
  /** The closing tag, in a dialect whose macros can have a body. */
  printClose?(macro: DialectMacro): string;
}

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** A pattern for any of the macros' names. */
export const anyName = (macros: readonly DialectMacro[]): string =>
  macros.length > 0 ? `(?:${macros.map(({ name }) => escapeRegExp(name)).join("|")})` : "(?!)";

/** A pattern for a word in any case, since patterns are used without flags. */
export const anyCase = (word: string): string =>
  escapeRegExp(word).replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
