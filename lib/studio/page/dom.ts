/** Building the page. Text only ever goes in as text. */

type Child = Node | string | false | undefined;
/** Properties of the element; a name with a hyphen is an attribute. */
type Props<Element> = Partial<Omit<Element, "style" | "list">> & { [attribute: `${string}-${string}`]: string };

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  props: Props<HTMLElementTagNameMap[Tag]> = {} as never,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  for (const [name, value] of Object.entries(props)) {
    if (name.includes("-")) element.setAttribute(name, value as string);
    else Reflect.set(element, name, value);
  }
  return element;
}

export function svg(tag: string, attributes: Record<string, string | number>, ...children: Node[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function styled<Element extends HTMLElement>(element: Element, style: Partial<CSSStyleDeclaration>): Element {
  Object.assign(element.style, style);
  return element;
}

export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function showText(element: HTMLElement, text: string | undefined): void {
  element.hidden = !text;
  element.textContent = text ?? "";
}

/** Follows a press until it is let go, even if the element that was pressed is replaced meanwhile. */
export function drag(move: (event: PointerEvent) => void, end?: (event: PointerEvent) => void): void {
  const over = new AbortController();
  const { signal } = over;
  addEventListener("pointermove", move, { signal });
  for (const type of ["pointerup", "pointercancel"] as const) {
    addEventListener(type, (event) => {
      over.abort();
      return end?.(event);
    }, { signal });
  }
}
