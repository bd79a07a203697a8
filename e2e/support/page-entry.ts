import * as macrobridge from "macrobridge/editor";
import * as history from "prosemirror-history";
import * as model from "prosemirror-model";
import * as state from "prosemirror-state";
import * as view from "prosemirror-view";
import { fitEmbeds } from "../../packages/editor/src/embed/fit-embeds.ts";

Object.assign(window, { macrobridge, fitEmbeds, pm: { ...history, ...model, ...state, ...view } });
