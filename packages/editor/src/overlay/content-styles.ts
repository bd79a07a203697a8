/** In the first or last cell or item of what has a template's tags before or after it. */
const PART_LABELS = [
  ["before", "first"],
  ["after", "last"],
].map(([side, end]) => {
  const [marked, child] = [`[data-mb-${side}]`, ` > :${end}-child`];
  return `:is(td, th, li):is(${marked + child}, ${marked + child + child}, table${marked + child + child + child})::${side}`;
});

/** Inside the editable area. Nothing here may take space or change a font: the site's CSS lays out the text. */
export const CONTENT_STYLES = `
.mb-content { white-space-collapse: preserve; outline: none; }
:where(.mb-content) { overflow-wrap: inherit; line-break: inherit; }
:where(.mb-content) :where(table, [contenteditable=false]) { white-space-collapse: collapse; }
:where(.mb-content) :where(td, th, caption, pre, [data-mb-body]) { white-space-collapse: preserve; }
:where(.mb-content [contenteditable=false] :is(td, th, caption)) { white-space-collapse: collapse; }
:where(.mb-content :is([data-macro], [data-macro] :has([data-mb-body])):not(pre, [data-mb-body])) { white-space-collapse: collapse; }
mb-run, mb-block { display: block; }
mb-content, mb-text { display: contents; }
.mb-replaced { display: none !important; }
img.ProseMirror-separator { display: inline !important; width: 0 !important; height: 0 !important; margin: 0 !important;
  padding: 0 !important; border: 0 !important; float: none !important; }
.mb-content:not(.ProseMirror-focused) [data-mb-tight] > :is(.ProseMirror-trailingBreak, .ProseMirror-separator),
.mb-content [data-mb-tight]:not(.mb-current) > :is(.ProseMirror-trailingBreak, .ProseMirror-separator),
.mb-content:not(.ProseMirror-focused) [data-mb-tight] .ProseMirror-separator { display: none !important; }
.mb-content > [data-mb-tight]:only-child > .ProseMirror-trailingBreak:only-child { display: inline !important; }
.ProseMirror-hideselection *::selection { background: transparent; }
.ProseMirror-hideselection { caret-color: transparent; }
.mb-content :is(iframe, audio, video, embed, input, select, textarea),
.edit-editable-macro :is(iframe, audio, video, input, select, textarea, button) { pointer-events: none; }

.edit-editable-macro:not(:has([data-mb-body]), [data-mb-body]), .edit-editable-macro [contenteditable=false] { cursor: pointer; }
.edit-editable-macro:hover:not(:has(.edit-editable-macro:hover), :has(> img, > a > img, > figure)),
span.edit-editable-macro:hover > :is(img, figure), span.edit-editable-macro:hover > a > img, figure.edit-editable-macro:hover,
.ProseMirror-focused .mb-inside { outline: 1.5px dashed var(--mb-accent); outline-offset: 2px; }
:is(.mb-content .ProseMirror-selectednode, .edit-editable-macro.ProseMirror-selectednode):not(span:has(> img, > a > img, > figure)),
span.edit-editable-macro.ProseMirror-selectednode > :is(img, figure),
span.edit-editable-macro.ProseMirror-selectednode > a > img { outline: 2px solid var(--mb-accent); outline-offset: 2px; }
[data-mb-state=loading]:not(:has([data-mb-body]), [data-mb-body]) { opacity: .6; }
.edit-editable-macro[data-mb-state=broken], [data-mb-refused] { outline: 1.5px dashed var(--mb-danger); outline-offset: 1px; }
[data-mb-kept=tangled]:not([data-mb-unseen]) { outline: 1.5px dashed var(--mb-warning); outline-offset: 1px; cursor: pointer; }
[data-mb-empty] { position: absolute; z-index: 1; translate: 0 -70%; display: flex; }
div[data-mb-empty] + div[data-mb-empty] { translate: 0 40%; }
div[data-mb-empty] + div[data-mb-empty] + div[data-mb-empty] { translate: 0 150%; }
span[data-mb-empty] { display: inline-flex; }
mb-placeholder { max-width: 60ch; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; padding: 0 5px; font: 500 11px/15px system-ui, sans-serif; color: var(--mb-muted); background: var(--mb-surface-raised);
  border-radius: 4px; box-shadow: 0 0 0 1px var(--mb-border); }
[data-mb-state=broken] mb-placeholder { color: var(--mb-danger); }
span[data-mb-body]:empty::after, mb-inline[data-mb-body]:empty::after { content: "…"; opacity: .5; }

mb-block[data-mb-unseen] { display: contents; }
mb-marker, ${PART_LABELS.join()} { position: absolute; z-index: 1; translate: 0 -70%; padding: 0 5px; font: 500 10px/14px system-ui, sans-serif; letter-spacing: 0;
  white-space: nowrap; color: var(--mb-muted); background: var(--mb-surface-raised); border-radius: 7px;
  box-shadow: 0 0 0 1px var(--mb-border); cursor: pointer; }
${PART_LABELS[0]} { content: var(--mb-before); translate: 0 -110%; }
${PART_LABELS[1]} { content: var(--mb-after); translate: 0 70%; }
mb-block > mb-marker:not([hidden]) { display: block; }
mb-block > mb-marker[data-label^="{"] { translate: 0 -15%; }
mb-marker::before { content: attr(data-label); }
[data-mb-kept=forbidden] > mb-marker { color: var(--mb-surface); background: var(--mb-danger); box-shadow: none; }
.mb-content:not(.ProseMirror-focused) :is([data-mb-kept=comment], [data-mb-kept=definition]):not(.ProseMirror-selectednode) > mb-marker:not([data-label^="wp:"], [data-label^="{"]) { opacity: 0; }
[data-mb-unseen] + mb-block > mb-marker { margin-left: 130px; }
[data-mb-unseen] + mb-block:nth-child(3n) > mb-marker { margin-left: 260px; }
[data-mb-unseen] + mb-block:nth-child(3n+1) > mb-marker { margin-left: 390px; }
.ProseMirror-selectednode > mb-marker { outline: 2px solid var(--mb-accent); }

.ProseMirror-gapcursor { display: none; position: absolute; pointer-events: none; }
.ProseMirror-focused .ProseMirror-gapcursor { display: block; }
.ProseMirror-gapcursor::after { content: ""; display: block; position: absolute; top: -2px; width: 24px;
  border-top: 1.5px solid currentColor; animation: mb-blink 1.1s steps(2, start) infinite; }
@keyframes mb-blink { to { visibility: hidden; } }
.mb-content .selectedCell { box-shadow: inset 0 0 0 100vmax color-mix(in srgb, var(--mb-accent) 18%, transparent); }

.mb-content.mb-source { font: 13.5px/1.6 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; overflow-wrap: anywhere; tab-size: 2; }
mb-line { display: block; }
[data-mb-placeholder]::before { content: attr(data-mb-placeholder); float: inline-start; height: 0; color: var(--mb-muted); pointer-events: none; }
:is(caption, figcaption)[data-mb-placeholder]::before { float: none; }
`;
