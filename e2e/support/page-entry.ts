import * as macrobridge from "macrobridge/editor";
import * as history from "prosemirror-history";
import * as model from "prosemirror-model";
import * as state from "prosemirror-state";
import * as view from "prosemirror-view";

Object.assign(window, { macrobridge, pm: { ...history, ...model, ...state, ...view } });
