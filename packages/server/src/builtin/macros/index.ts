/*
 * The macros that come with the package. Those that need something from the host are made by `tokens`, `tagPair`,
 * `assets` and `oembed`.
 */

import type { Macro } from "../../api/macro.ts";
import { captionMacros } from "./caption.ts";
import { addressMacro, embedMacro } from "./oembed/embed.ts";
import { playerMacros } from "./players.ts";

/** The macros that need nothing from the host. A host's macro of the same name and dialect replaces one. */
export const BUILT_IN_MACROS: readonly Macro[] = [...captionMacros, ...playerMacros, embedMacro(), addressMacro()];
