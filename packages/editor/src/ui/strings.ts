/** Every word of the editor's own. Labels of macros and their arguments come from the server. */
export const DEFAULT_STRINGS = {
  editor: "Content",
  offline: "The server cannot be reached. You can keep typing; previews will be back when it is.",
  apply: "Apply",
  cancel: "Cancel",
  remove: "Remove",
  macro: "Macro",
  body: "Content",
  source: "Source",
  preview: "Preview",
  unset: "Default",
  comment: "Comment",
  misnested: "Misnested markup",
  notAllowed: "not allowed in this format",
  unmappable: "This text cannot be edited visually without changing it, so it is shown as source.",
  approximate: "The published page also applies: {filters}.",
};

export type Strings = typeof DEFAULT_STRINGS;
