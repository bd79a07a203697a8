export const RESTRICTED_HTML = `*[lang|dir], a[href|hreflang], em, strong, cite, blockquote[cite], code, p, br,
  ul[type], ol[start|type], li, dl, dt, dd, h2, h3, h4, h5, h6`;

export const BASIC_HTML = `${RESTRICTED_HTML}, a[title], b, i, s, sub, sup, span, pre, hr,
  h2[id], h3[id], h4[id], h5[id], h6[id], figure, figcaption,
  img[src|alt|title|width|height|data-caption|data-align|data-entity-type|data-entity-uuid]`;

export const FULL_HTML = `*[id|class|style|title|lang|dir|role|hidden|translate|itemprop|itemscope|itemtype|itemid|aria-*|data-*],
  a[href|hreflang|name|rel|target|download|type|referrerpolicy], abbr, acronym, address, article, aside, b, bdi, bdo, big, br[clear],
  blockquote[cite], center, cite, code, data[value], dd, del[cite|datetime], details[open|name], dfn, div[align], dl, dt,
  em, figcaption, figure, font[color|face|size], footer, h1[align], h2[align], h3[align], h4[align], h5[align], h6[align],
  header, hgroup, hr[align|width|size|noshade], i, ins[cite|datetime], kbd, li[value|type], main, mark, menu, meter[value|min|max|low|high|optimum], nav, nobr,
  ol[start|type|reversed], p[align], pre, progress[value|max], q[cite], rb, rp, rt, rtc, ruby, s, samp, search, section, small, span,
  strike, strong, sub, summary, sup, time[datetime], tt, u, ul[type], var, wbr,
  img[src|srcset|sizes|alt|width|height|loading|decoding|fetchpriority|referrerpolicy|longdesc|align|border|hspace|vspace|usemap], picture,
  source[src|srcset|sizes|type|media|width|height], track[src|kind|label|srclang|default],
  audio[src|controls|autoplay|loop|muted|preload], video[src|poster|controls|autoplay|loop|muted|preload|playsinline|width|height],
  map[name], area[href|alt|shape|coords|rel|target], fieldset, legend, label[for],
  table[border|cellpadding|cellspacing|width|height|align|bgcolor|summary], caption[align], col[span|width], colgroup[span|width], thead, tbody, tfoot,
  tr[align|valign|bgcolor|height], td[colspan|rowspan|headers|align|valign|width|height|bgcolor|nowrap],
  th[colspan|rowspan|headers|scope|abbr|align|valign|width|height|bgcolor|nowrap]`;

export const IFRAME = "iframe[src|width|height|title|allow|allowfullscreen|loading|referrerpolicy|frameborder|sandbox]";

/** What an author's iframe may be granted. The camera, the microphone, payment and location are not among them. */
export const IFRAME_FEATURES = `accelerometer autoplay clipboard-write encrypted-media fullscreen gyroscope
  picture-in-picture web-share`;

/** Shapes, text and paint. Left out are script, style sheets, animation, filters and embedded HTML. */
export const SVG_ELEMENTS = `svg g defs symbol use title desc a image path rect circle ellipse line polyline polygon text
  tspan textpath lineargradient radialgradient stop pattern clippath mask marker`;

export const SVG_ATTRIBUTES = `xmlns xmlns:xlink xml:space xml:lang version viewbox preserveaspectratio width height x y x1
  y1 x2 y2 cx cy r rx ry fx fy dx dy d points pathlength transform href xlink:href focusable fill fill-* stroke stroke-*
  opacity color display visibility clip-path clip-rule clippathunits mask maskunits maskcontentunits marker-* markerwidth
  markerheight markerunits refx refy orient offset stop-color stop-opacity gradientunits gradienttransform spreadmethod
  patternunits patterncontentunits patterntransform font-* text-anchor text-decoration letter-spacing dominant-baseline
  textlength lengthadjust startoffset rotate paint-order vector-effect shape-rendering id role aria-*`;

/** Presentation markup. Left out are `maction`, `mglyph` and `annotation-xml`, which act, load or hold HTML. */
export const MATHML_ELEMENTS = `math mi mn mo ms mtext mspace mrow mfrac msqrt mroot mstyle merror mpadded mphantom menclose
  mfenced msub msup msubsup munder mover munderover mmultiscripts mprescripts none mtable mtr mtd semantics annotation`;

export const MATHML_ATTRIBUTES = `xmlns display displaystyle scriptlevel mathvariant mathsize mathcolor mathbackground dir
  alttext form fence separator separators open close stretchy symmetric largeop movablelimits accent accentunder lspace
  rspace minsize maxsize width height depth voffset linethickness notation columnalign rowalign columnspacing rowspacing
  columnlines rowlines columnspan rowspan encoding`;

/** `position`, its offsets and `z-index` are left out: they would let an author cover the page around the text. */
export const DEFAULT_STYLES = `--* color opacity background background-* border border-* outline outline-* box-shadow
  box-sizing margin margin-* padding padding-* width height min-* max-* inline-size block-size aspect-ratio object-* float
  clear display visibility overflow overflow-* vertical-align font font-* line-* letter-spacing word-* white-space
  white-space-* text-* tab-size hyphens quotes direction unicode-bidi writing-mode ruby-* list-style list-style-*
  caption-side empty-cells table-layout columns column-* break-* page-break-* orphans widows flex flex-* order gap row-gap
  align-* justify-* place-* grid grid-* shape-* clip-path filter mix-blend-mode transform transform-origin rotate cursor
  fill fill-* stroke stroke-* stop-*`;

export const DEFAULT_SCHEMES =
  "http https mailto tel sms ftp ftps sftp ssh irc ircs news nntp telnet rtsp webcal xmpp geo";
