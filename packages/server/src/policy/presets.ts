export const RESTRICTED_HTML = `*[lang|dir], a[href|hreflang], em, strong, cite, blockquote[cite], code, p, br,
  ul[type], ol[start|type], li, dl, dt, dd, h2, h3, h4, h5, h6`;

export const BASIC_HTML = `${RESTRICTED_HTML}, a[title], b, i, s, sub, sup, span, pre, hr,
  h2[id], h3[id], h4[id], h5[id], h6[id], figure, figcaption,
  img[src|alt|title|width|height|data-caption|data-align|data-entity-type|data-entity-uuid]`;

export const FULL_HTML = `*[id|class|style|title|lang|dir|role|hidden|translate|itemprop|itemscope|itemtype|aria-*|data-*],
  a[href|hreflang|name|rel|target|download|type], abbr, acronym, address, article, aside, b, bdi, bdo, big, br[clear],
  blockquote[cite], center, cite, code, data[value], dd, del[cite|datetime], details[open|name], dfn, div[align], dl, dt,
  em, figcaption, figure, font[color|face|size], footer, h1[align], h2[align], h3[align], h4[align], h5[align], h6[align],
  header, hgroup, hr, i, ins[cite|datetime], kbd, li[value], main, mark, menu, meter[value|min|max|low|high|optimum], nav,
  ol[start|type|reversed], p[align], pre, progress[value|max], q[cite], rp, rt, ruby, s, samp, section, small, span,
  strike, strong, sub, summary, sup, time[datetime], tt, u, ul[type], var, wbr,
  img[src|srcset|sizes|alt|width|height|loading|decoding|align|border|hspace|vspace|usemap], picture,
  source[src|srcset|sizes|type|media|width|height], track[src|kind|label|srclang|default],
  audio[src|controls|autoplay|loop|muted|preload], video[src|poster|controls|autoplay|loop|muted|preload|playsinline|width|height],
  map[name], area[href|alt|shape|coords],
  table[border|cellpadding|cellspacing|width|align|summary], caption, col[span|width], colgroup[span], thead, tbody, tfoot,
  tr[align|valign], td[colspan|rowspan|headers|align|valign|width|height], th[colspan|rowspan|headers|scope|abbr|align|valign|width]`;
