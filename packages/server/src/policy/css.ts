import { type CSSToken, TokenType, tokenize } from "@csstools/css-tokenizer";
import { nameSet } from "../../../shared/src/elements.ts";

/** Only `url()` may load anything: `image-set()` and its kin take URLs as plain strings, even through `var()`. */
const SAFE_FUNCTIONS = nameSet(
  `var env calc min max clamp round mod rem abs sign pow sqrt sin cos tan rgb rgba hsl hsla hwb lab lch oklab oklch color
   color-mix light-dark linear-gradient radial-gradient conic-gradient repeating-linear-gradient repeating-radial-gradient
   repeating-conic-gradient -webkit-linear-gradient repeat minmax fit-content matrix matrix3d perspective translate
   translatex translatey translatez translate3d scale scalex scaley scalez scale3d rotate rotatex rotatey rotatez rotate3d
   skew skewx skewy blur brightness contrast drop-shadow grayscale hue-rotate invert opacity saturate sepia inset circle
   ellipse polygon path rect xywh cubic-bezier steps linear counter counters`,
);
const SCRIPT_PROPERTIES = nameSet("behavior -ms-behavior -moz-binding -o-link -o-link-source");
const UNSAFE_TOKENS: ReadonlySet<TokenType> = new Set([
  TokenType.AtKeyword,
  TokenType.BadString,
  TokenType.BadURL,
  TokenType.CDO,
  TokenType.CDC,
  TokenType.OpenCurly,
  TokenType.CloseCurly,
  TokenType.Colon,
  TokenType.Semicolon,
]);
const CLOSERS: ReadonlyMap<TokenType, TokenType> = new Map([
  [TokenType.Function, TokenType.CloseParen],
  [TokenType.OpenParen, TokenType.CloseParen],
  [TokenType.OpenSquare, TokenType.CloseSquare],
  [TokenType.OpenCurly, TokenType.CloseCurly],
]);

export interface Declaration {
  /** In lower case, with escapes decoded. */
  property: string;
  /** The value as written. */
  value: string;
  /** The whole declaration as written, cut at its URLs. */
  pieces: (string | { url: string; written: string })[];
}

export interface ParsedStyle {
  declarations: Declaration[];
  /** False where something unreadable or unsafe was left out. */
  complete: boolean;
}

const isSpace = ([type]: CSSToken): boolean => type === TokenType.Whitespace || type === TokenType.Comment;
const textOf = (tokens: CSSToken[]): string => tokens.map((token) => token[1]).join("");

function readDeclaration(tokens: CSSToken[]): Declaration | undefined {
  const significant = tokens.filter((token) => !isSpace(token));
  const [name, colon] = significant;
  if (name?.[0] !== TokenType.Ident || colon?.[0] !== TokenType.Colon) return undefined;
  const property = name[4].value.toLowerCase();
  if (SCRIPT_PROPERTIES.has(property)) return undefined;
  const start = tokens.indexOf(colon) + 1;
  const pieces: Declaration["pieces"] = [textOf(tokens.slice(0, start))];
  for (let index = start; index < tokens.length; index++) {
    const token = tokens[index] as CSSToken;
    if (UNSAFE_TOKENS.has(token[0])) return undefined;
    if (token[0] === TokenType.URL) pieces.push({ url: token[4].value, written: token[1] });
    else if (token[0] !== TokenType.Function || SAFE_FUNCTIONS.has(token[4].value.toLowerCase())) pieces.push(token[1]);
    else {
      let end = index;
      while (end < tokens.length - 1 && tokens[end]?.[0] !== TokenType.CloseParen) end++;
      const [url, ...others] = tokens.slice(index + 1, end).filter((inner) => !isSpace(inner));
      if (token[4].value.toLowerCase() !== "url" || url?.[0] !== TokenType.String || others.length > 0)
        return undefined;
      pieces.push({ url: url[4].value, written: textOf(tokens.slice(index, end + 1)) });
      index = end;
    }
  }
  return { property, value: textOf(tokens.slice(start)).trim(), pieces };
}

/** Reads a `style` attribute as a browser does, leaving out each declaration that could run or hide something. */
export function parseStyle(css: string): ParsedStyle {
  const style: ParsedStyle = { declarations: [], complete: true };
  const awaited: TokenType[] = [];
  let tokens: CSSToken[] = [];
  const finish = (closed: boolean): void => {
    const declaration = closed ? readDeclaration(tokens) : undefined;
    if (declaration) style.declarations.push(declaration);
    else if (!closed || !tokens.every(isSpace)) style.complete = false;
    tokens = [];
  };
  // An open string, comment or bracket swallows this last semicolon, and so gives itself away.
  for (const token of tokenize({ css: `${css};` })) {
    const [type] = token;
    if (type === TokenType.Semicolon && awaited.length === 0) finish(true);
    else if (type !== TokenType.EOF) tokens.push(token);
    else if (tokens.length > 0) finish(false);
    const closer = CLOSERS.get(type);
    if (closer) awaited.push(closer);
    else if (type === awaited.at(-1)) awaited.pop();
  }
  return style;
}

const writeUrl = (url: string): string =>
  `url("${url.replace(/["\\\n\r\f]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `)}")`;

/** Gives back the same text where all of it may stay, and false where none may. */
export function filterStyle(
  css: string,
  { declarations, complete }: ParsedStyle,
  accepts: (declaration: Declaration) => boolean,
  checkUrl: (url: string) => string | false,
): { value: string | false; refused: boolean } {
  const kept: string[] = [];
  let rewritten = false;
  for (const declaration of declarations) {
    if (!accepts(declaration)) continue;
    const pieces = declaration.pieces.map((piece) => {
      if (typeof piece === "string") return piece;
      const url = checkUrl(piece.url);
      rewritten ||= url !== piece.url;
      return url === piece.url ? piece.written : url !== false && writeUrl(url);
    });
    if (!pieces.includes(false)) kept.push(pieces.join("").trimStart());
  }
  const refused = !complete || kept.length < declarations.length;
  return { value: refused || rewritten ? kept.length > 0 && kept.join("; ") : css, refused };
}
