/** What the tools do, as opposed to how they are listed. It loads on use, with the forms. */

export { moveBlock } from "../../../commands/move-block.ts";
export { hasStyle, toggleStyle } from "../../../commands/named-styles.ts";
export { toggleAround } from "../../../commands/source-markup.ts";
export { blockHandle } from "./block-handle.ts";
export { openCharacters } from "./characters.ts";
export { columnHandles } from "./column-handles.ts";
export { foundMarks, openFind } from "./find.ts";
export { editFrontMatter } from "./front-matter.ts";
export { toggleFullScreen } from "./full-screen.ts";
export { followViewport, highlightSource } from "./highlight.ts";
export { imageHandles, selectedPicture, stepImage } from "./image-handles.ts";
export { align, canAlign, canTurn, turn } from "./layout.ts";
export { countWords, openCounts, showCount } from "./word-count.ts";
