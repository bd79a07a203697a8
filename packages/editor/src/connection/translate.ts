// Translates what the server says. It imports nothing, and loads only for a host that gives `messages`.

/** A longer message quotes much of the author's text, and matching it against every template would be slow. */
const LONGEST_MATCHED = 600;
const WORDS = /^(message|problem|label|description|help|bodyLabel|limitedBy|fieldErrors)$/;
/** These hold the author's own text, or the host's records. */
const CONTENT = /^(document|node|view|page|effects|values|spans|default|elements|choices|assets?)$/;

type Translate = (text: string) => string | undefined;

/** `messages` is by English text, in which `{placeholders}` stand for what varies. The closest match wins. */
function translator(messages: Record<string, string>): Translate {
  const exact = new Map(Object.entries(messages));
  const templates = [...exact]
    .map(([english, translation]) => ({ parts: english.split(/\{(\w+)\}/), translation }))
    .filter(({ parts }) => parts.length > 1)
    .map(({ parts, translation }) => {
      const fixed = parts.filter((_, index) => index % 2 === 0);
      const pattern = new RegExp(
        `^${fixed.map((text) => text.replace(/[^\w\s]/g, (sign) => `\\${sign}`)).join("(.+?)")}$`,
        "s",
      );
      return {
        pattern,
        names: parts.filter((_, index) => index % 2 === 1),
        weight: fixed.join("").length,
        translation,
      };
    })
    .sort((a, b) => b.weight - a.weight);
  return (text) => {
    if (exact.has(text) || text.length > LONGEST_MATCHED) return exact.get(text);
    for (const { pattern, names, translation } of templates) {
      const values = pattern.exec(text)?.slice(1);
      if (!values) continue;
      return translation.replace(/\{(\w+)\}/g, (whole, name: string) => {
        const value = values[names.indexOf(name)] ?? whole;
        return exact.get(value) ?? value;
      });
    }
    return undefined;
  };
}

/** An argument's diagnostic is its field's error after the macro's label. */
function translateArgument(message: string, translate: Translate): string | undefined {
  const [, macro = "", error] = /^(.+?): (.+)$/s.exec(message) ?? [];
  const ofField = error && translate(error);
  return ofField ? `${translate(macro) ?? macro}: ${ofField}` : undefined;
}

function translateIn(record: Record<string, unknown>, translate: Translate, holdsWords: boolean): void {
  const { code, fieldErrors } = record;
  for (const [key, value] of Object.entries(record)) {
    if (value && typeof value === "object" && !CONTENT.test(key))
      translateIn(value as Record<string, unknown>, translate, WORDS.test(key));
    if (typeof value !== "string" || !(holdsWords || WORDS.test(key))) continue;
    const ofArgument = code === "macro-argument" || fieldErrors ? translateArgument(value, translate) : undefined;
    // A code stands for all of its messages.
    const byCode = key === "message" && !holdsWords ? translate(String(code)) : undefined;
    record[key] = ofArgument ?? translate(value) ?? byCode ?? value;
  }
}

/** Translates the messages and labels in a reply, in place. */
export function translateReply(reply: unknown, messages: Record<string, string>): void {
  translateIn(reply as Record<string, unknown>, translator(messages), false);
}
