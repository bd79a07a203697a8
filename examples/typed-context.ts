import { defineMacro } from "macrobridge/server";

export const greeting = defineMacro<{ user: string }>()({
  name: "greeting",
  args: { word: { type: "text", default: "Hello" } },
  render: ({ args, context }) => `${args.word.trim()}, ${context.user.trim()}`,
});
