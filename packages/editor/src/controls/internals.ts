import type { Controller } from "../controller/controller.ts";
import type { Editor } from "./api.ts";

const controllers = new WeakMap<Editor, Controller>();

export const registerController = (editor: Editor, controller: Controller): unknown =>
  controllers.set(editor, controller);

/** For the built-in tools that show the editor's own state, such as its macros and diagnostics. */
export const controllerOf = (editor: Editor): Controller => controllers.get(editor) as Controller;
