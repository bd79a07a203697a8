/**
 * The editor's own controls. `:not(#_)` gives them the weight of an id, so that a page's rules for buttons, inputs
 * and paragraphs do not reach them. A host's own fields, and the box of a toolbar in its own element, are left to it.
 */
export const CONTROL_STYLES = `
:where(:root) {
--mb-accent: light-dark(#1d5fd1, #8ab4ff); --mb-on-accent: light-dark(#fff, #0c1a33);
--mb-danger: light-dark(#b42318, #ff9b91); --mb-warning: light-dark(#8f5400, #f2bf5e);
--mb-surface: light-dark(#fff, #1d2128); --mb-surface-raised: light-dark(#f4f5f7, #2a2f38);
--mb-text: light-dark(#1b1f27, #e9ecf1); --mb-muted: light-dark(#596273, #a9b1bf); --mb-border: light-dark(#cfd4dc, #444c59);
}
:where(macrobridge-editor:not([hidden])) { display: block; }
:is(.mb-editor, body > .mb-panes):has(.mb-content[aria-disabled=true]) { opacity: .6; }
:where(.mb-editor) { border: 1px solid var(--mb-border); border-radius: 8px; }
:where(.mb-editor:has(.ProseMirror-focused, .mb-focused)) { border-color: var(--mb-accent); }
.mb-editor > .mb-frame { display: block; width: 100%; max-height: var(--mb-max-height, 80vh); border: 0; border-radius: 0 0 7px 7px; color-scheme: light; background: Canvas; scroll-margin: 56px 0 8px; }
.mb-editor > .mb-frame:is(:first-child, .mb-head:not(:has(.mb-toolbar)) + *) { border-radius: 7px; }
:where(.mb-panes > *) { display: flow-root; box-sizing: border-box; min-width: 0; min-height: var(--mb-min-height, 10em); padding: 4px 16px; overflow-x: auto; }
.mb-panes > .mb-source { padding: 14px 16px; }
.mb-panes:has(> .mb-preview:not([hidden])) { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 280px), 1fr)); overflow: clip; }
.mb-panes > .mb-preview { box-shadow: -1px 0 var(--mb-border), 1px 0 var(--mb-border), 0 -1px var(--mb-border); }
:where(.ProseMirror-focused.mb-content :is(td, th)) { outline: 1px dotted var(--mb-border); outline-offset: -1px; }
:where(.mb-content :is(td, th):has(> mb-run:not([data-mb-tight]) > .ProseMirror-trailingBreak:only-child)) { min-width: 3em; }
[data-mb-revealed] { display: block !important; visibility: visible !important; opacity: 1 !important; }
.edit-editable-macro [data-mb-interactive]:not(#_), .edit-editable-macro [data-mb-interactive]:not(#_) * { pointer-events: auto; }
.mb-preview[hidden] { display: none !important; }
:is(.mb-panes, .ProseMirror-focused) [data-mb-problem]:not([data-mb-problem=info], [data-mb-state=broken], [data-mb-refused]) {
--mb-problem: var(--mb-warning); text-decoration: underline wavy var(--mb-problem) 1px; text-underline-offset: 3px;
&[data-mb-problem=error] { --mb-problem: var(--mb-danger); }
&:not(span, mb-line, h1, h2, h3, h4, h5, h6) { text-decoration: none; outline: 1.5px dashed var(--mb-problem); outline-offset: 2px; }
}
.mb-ui:not(#_) {
&:where(.mb-editor > *), :where(:not(svg *, .mb-own *)) { all: revert; box-sizing: border-box; }
& { font: 400 14px/1.4 var(--mb-font, system-ui, sans-serif); color: var(--mb-text); text-align: start; text-indent: 0; text-transform: none;
letter-spacing: normal; word-spacing: normal; white-space: normal; text-shadow: none; }
&.mb-overlay { display: contents; }
[hidden] { display: none !important; }
p, ol { margin: 0; padding: 0; }
svg:where([class^=mb-]) { flex: none; width: 20px; height: 20px; fill: none; stroke: currentColor; stroke-width: 1.6; stroke-linecap: round; stroke-linejoin: round; }
.mb-icon-bold { stroke-width: 2.2; }
svg:is(.mb-icon-undo, .mb-icon-redo, .mb-icon-previous, .mb-icon-next, .mb-icon-bulletList):dir(rtl) { scale: -1 1; }
button:where(:not(.mb-own *)) { padding: 0; font: inherit; color: inherit; background: none; border: 0; border-radius: 6px; cursor: pointer; touch-action: manipulation; }
:focus-visible { outline: 2px solid var(--mb-accent); outline-offset: -1px; }
button:is([aria-disabled=true], :disabled) { opacity: .4; cursor: default; }
small, .mb-help, .mb-error, label { font-size: 12.5px; color: var(--mb-muted); }
.mb-error { color: var(--mb-danger); overflow-wrap: anywhere; }
.mb-unseen { position: fixed; top: 0; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
&[popover], [popover] { position: fixed; inset: auto; width: max-content; margin: 0; padding: 4px; overflow: auto; overscroll-behavior: contain; color: var(--mb-text);
background: var(--mb-surface); border: 1px solid var(--mb-border); border-radius: 10px; box-shadow: 0 6px 24px #0003; }
&[popover] { padding: 0; }
.mb-editor > &.mb-head:not(#_) { position: sticky; z-index: 2; top: var(--mb-sticky-top, 0); background: var(--mb-surface); border-radius: 7px 7px 0 0; }
.mb-editor > &.mb-head:has(.mb-toolbar) { border-bottom: 1px solid var(--mb-border); }
.mb-toolbar, .mb-bar { display: flex; flex-wrap: wrap; align-items: center; gap: 2px 0; padding: 4px; }
.mb-bar { padding: 2px; font-size: 13px; border-radius: 8px; box-shadow: 0 2px 10px #0002; }
.mb-group { display: flex; flex-wrap: wrap; align-items: center; }
.mb-group:not(:last-child, :has(+ .mb-end))::after { content: ""; height: 18px; margin: 0 3px; border-inline-end: 1px solid var(--mb-border); }
.mb-end { margin-inline-start: auto; }
.mb-tool { display: inline-flex; flex: none; align-items: center; justify-content: center; gap: 2px; min-width: 28px; height: 30px; padding: 0 4px; }
.mb-tool > span { max-width: 200px; padding: 0 2px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; unicode-bidi: plaintext; }
[data-tool=blockStyle] > span { width: 78px; text-align: start; }
.mb-icon-down:not(:only-child) { width: 14px; }
@media (hover: hover) { :is(.mb-tool, .mb-item, .mb-tile, [role=option]):not([aria-disabled=true]):hover { background-color: var(--mb-surface-raised); } }
:is(.mb-tool[aria-pressed=true], .mb-tool[aria-expanded=true], [aria-selected=true]):not(#_) { color: var(--mb-accent); background: color-mix(in srgb, var(--mb-accent) 12%, var(--mb-surface)); }
[data-tool=problems], .mb-message { color: var(--mb-warning); }
[data-tool=problems][hidden] { display: inline-flex !important; visibility: hidden; }
.mb-message { max-width: 420px; padding: 4px 8px; }
.mb-notice:not(:empty) { padding: 5px 12px; font-size: 12.5px; color: var(--mb-muted); background: var(--mb-surface-raised); }
.mb-item { display: flex; align-items: center; gap: 6px; width: 100%; max-width: 440px; min-height: 32px; padding: 4px 10px; text-align: start; }
.mb-item svg { width: 16px; visibility: hidden; color: var(--mb-accent); }
[role=menu]:not(:has([aria-checked])) svg { display: none; }
[aria-checked=true] svg { visibility: visible; }
.mb-item span { min-width: 0; overflow-wrap: anywhere; }
.mb-item small { flex: none; margin-inline-start: auto; padding-inline-start: 20px; }
progress { display: block; width: 100%; accent-color: var(--mb-accent); }
.mb-notes { position: fixed; z-index: 1000; inset: auto 16px 64px; display: grid; justify-items: center; pointer-events: none; }
.mb-notes > :not(:empty) { margin-top: 6px; padding: 10px 14px; color: var(--mb-surface); background: var(--mb-text); border-radius: 8px; overflow-wrap: anywhere; }
@media (pointer: coarse) { .mb-toolbar { padding: 2px; } .mb-tool { min-width: 32px; height: 40px; } .mb-item { min-height: 40px; } }
@media (max-width: 480px) { .mb-group { display: contents; } .mb-group::after { display: none; } }
@media (forced-colors: active) { [aria-pressed=true], [aria-selected=true] { outline: 2px solid; outline-offset: -2px; } }
}
`;
