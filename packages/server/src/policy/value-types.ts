import { matchesAny, wordsOf } from "./allow-list.ts";
import type { AttributeSettings } from "./settings.ts";

/** Gives the value to use, or false. */
export type ValueReader = (value: string) => string | false;

const DECIMAL = "(?:\\d+(?:\\.\\d+)?|\\.\\d+)";
const NUMBER = new RegExp(`^(-?${DECIMAL})$`);
const PIXELS = /^(\d+)(?:px)?$/i;
const LENGTH = new RegExp(`^(${DECIMAL}%|\\d+(?=(?:px)?$))(?:px)?$`, "i");
const ID = /^[\p{L}_][\p{L}\p{M}\p{N}_:.-]*$/u;
const TOKEN = /^[\p{L}\p{M}\p{N}_:.-]+$/u;
const COLOR_NOTATION =
  /^(?:#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))\([\d\s.,%/deg-]+\))$/i;
const COLOR_NAMES = new Set(
  wordsOf(`aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue blueviolet brown burlywood
  cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson currentcolor cyan darkblue darkcyan darkgoldenrod
  darkgray darkgreen darkgrey darkkhaki darkmagenta darkolivegreen darkorange darkorchid darkred darksalmon darkseagreen
  darkslateblue darkslategray darkslategrey darkturquoise darkviolet deeppink deepskyblue dimgray dimgrey dodgerblue
  firebrick floralwhite forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray green greenyellow grey honeydew hotpink
  indianred indigo ivory khaki lavender lavenderblush lawngreen lemonchiffon lightblue lightcoral lightcyan
  lightgoldenrodyellow lightgray lightgreen lightgrey lightpink lightsalmon lightseagreen lightskyblue lightslategray
  lightslategrey lightsteelblue lightyellow lime limegreen linen magenta maroon mediumaquamarine mediumblue mediumorchid
  mediumpurple mediumseagreen mediumslateblue mediumspringgreen mediumturquoise mediumvioletred midnightblue mintcream
  mistyrose moccasin navajowhite navy oldlace olive olivedrab orange orangered orchid palegoldenrod palegreen paleturquoise
  palevioletred papayawhip peachpuff peru pink plum powderblue purple rebeccapurple red rosybrown royalblue saddlebrown
  salmon sandybrown seagreen seashell sienna silver skyblue slateblue slategray slategrey snow springgreen steelblue tan
  teal thistle tomato transparent turquoise violet wheat white whitesmoke yellow yellowgreen`),
);

export const readColor: ValueReader = (written) => {
  const value = written.trim();
  if (/^[\da-f]{6}$/i.test(value)) return `#${value}`;
  return (COLOR_NOTATION.test(value) || COLOR_NAMES.has(value.toLowerCase())) && value;
};

/** Whole pixels without their unit, or a percentage. */
export const readLength: ValueReader = (value) => LENGTH.exec(value.trim())?.[1] ?? false;

/** Keeps the words that pass. With none left the attribute goes. */
export const readWords =
  (accepts: (word: string) => boolean): ValueReader =>
  (value) => {
    const words = wordsOf(value);
    const kept = words.filter(accepts);
    return kept.length > 0 && (kept.length === words.length ? value : kept.join(" "));
  };

export function valueReader(name: string, { type, values, min, max }: AttributeSettings): ValueReader {
  const readNumber = (pattern: RegExp, value: string): string | false => {
    const digits = pattern.exec(value.trim())?.[1];
    return (
      digits !== undefined && Number(digits) >= (min ?? -Infinity) && Number(digits) <= (max ?? Infinity) && digits
    );
  };
  switch (type) {
    case "text":
    case "url":
      return (value) => value;
    case "enum":
      return (value) =>
        values?.includes(value)
          ? value
          : (values?.find((option) => option.toLowerCase() === value.trim().toLowerCase()) ?? false);
    case "boolean":
      // A browser takes `open="false"` as on, which is not what its author meant.
      return (value) => ["", name, "true"].includes(value.toLowerCase()) && value;
    case "id":
      return (value) => ID.test(value) && value;
    case "pixels":
      return (value) => readNumber(PIXELS, value);
    case "number":
      return (value) => readNumber(NUMBER, value);
    case "length":
      return readLength;
    case "color":
      return readColor;
    case "tokens":
      return readWords((word) => (values ? matchesAny(values, word) : TOKEN.test(word)));
    default:
      return (value) => {
        try {
          const result = type(value);
          return result === true ? value : typeof result === "string" && result;
        } catch {
          // Parsers such as `new URL` and `JSON.parse` say no by throwing, and an author must not break the page.
          return false;
        }
      };
  }
}
