import { type DefaultTreeAdapterMap, type DefaultTreeAdapterTypes, Parser, Token } from "parse5";

type Element = DefaultTreeAdapterTypes.Element;
export type Place = Parameters<Parser<DefaultTreeAdapterMap>["_attachElementToTree"]>[2];

/** Records elements' offsets in objects of one shape. parse5 spreads and extends them, which doubles its time. */
export class LocatingParser extends Parser<DefaultTreeAdapterMap> {
  override _attachElementToTree(element: Element, startTag: Token.Location | null, place: Place): void {
    if (this.options.sourceCodeLocationInfo) {
      element.sourceCodeLocation = startTag && {
        startLine: -1,
        startCol: -1,
        startOffset: startTag.startOffset,
        endLine: -1,
        endCol: -1,
        endOffset: startTag.endOffset,
        startTag,
        endTag: undefined,
      };
    }
    if (place.beforeElement) this.treeAdapter.insertBefore(place.parent, element, place.beforeElement);
    else this.treeAdapter.appendChild(place.parent, element);
  }

  override _setEndLocation({ sourceCodeLocation: own, tagName }: Element, closing: Token.Token): void {
    if (!own || !closing.location) return;
    const isEndTag = closing.type === Token.TokenType.END_TAG && closing.tagName === tagName;
    if (isEndTag) own.endTag = closing.location;
    own.endOffset = isEndTag ? closing.location.endOffset : closing.location.startOffset;
  }
}
