/** The text of a submitted field, with the line ends that it had in the editor. */
export function exactText(form: FormData | URLSearchParams, name: string): string {
  const json = form.get(`${name}_json`);
  const text = json ? JSON.parse(String(json)) : form.get(name);
  if (typeof text !== "string") throw new TypeError(`The form has no text in "${name}".`);
  return text;
}

/** The markup of a textarea that holds a stored text exactly. */
export function textareaFor(text: string): string {
  const escaped = text.replace(/[&<\r]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<textarea name="body">\n${escaped}</textarea>`;
}
