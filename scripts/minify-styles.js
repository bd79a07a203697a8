/** The modules that hold the editor's CSS, as source or compiled. */
export const STYLE_MODULE = /editor[\\/]src[\\/].*styles\.[jt]s$/;

const KEPT = /("[^"]*"|'[^']*'|\$\{[^}]*\})/;
const SPACE_TO_DROP = /\s*;?\s*(\})\s*|\s*([{;,>])\s*|([:\s])\s+/;
const PIECE = new RegExp(`${KEPT.source}|${SPACE_TO_DROP.source}`, "g");

/** Minifies each `…_STYLES` template in a module. A JavaScript minifier leaves strings alone. */
export const minifyStyles = (code) =>
  code.replace(/(?<=_STYLES = `)[^`]*/g, (css) =>
    css
      .replace(/\/\*.*?\*\//gs, "")
      .replace(PIECE, "$1$2$3$4")
      .trim(),
  );
