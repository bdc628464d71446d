// Building elements. A string always becomes text, never markup.

const FOCUSABLE = "a[href], button, input, select, summary, [tabindex]";

/**
 * An element: `h("a.chip", { href, onclick }, "text", child)`. The attributes are optional.
 * `style` is an object of properties. Null, undefined and false are left out everywhere.
 */
export function h(selector, ...content) {
  return build((name) => document.createElement(name), selector, content);
}

/** The same for SVG. */
export function svg(selector, ...content) {
  const create = (name) => document.createElementNS("http://www.w3.org/2000/svg", name);
  return build(create, selector, content);
}

/** Replace an element's children. The focus stays on the control that reads the same. */
export function fill(parent, ...children) {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  parent.replaceChildren(...present(children));
  if (!focused || focused === document.activeElement) return;
  const twin = [...parent.querySelectorAll(FOCUSABLE)].find((each) => key(each) === key(focused));
  if (!twin) parent.tabIndex = -1;
  (twin ?? parent).focus({ preventScroll: true });
}

let lastId = 0;

export function uniqueId() {
  return `id-${++lastId}`;
}

/** Let the arrow keys, Home and End move among the items of a list, which is one stop for Tab. */
export function roving(list, selector) {
  const items = () => [...list.querySelectorAll(selector)];
  const mark = (chosen) => items().forEach((item) => (item.tabIndex = item === chosen ? 0 : -1));
  mark(items()[0]);
  list.addEventListener("focusin", ({ target }) => target.matches(selector) && mark(target));
  list.addEventListener("keydown", (event) => {
    const all = items();
    const at = all.indexOf(event.target);
    const steps = { ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1 };
    const next = { ...steps, Home: 0, End: all.length - 1 }[event.key];
    if (at < 0 || next === undefined || hasModifier(event)) return;
    event.preventDefault();
    all[next]?.focus();
  });
  return list;
}

export function hasModifier(event) {
  return event.altKey || event.ctrlKey || event.metaKey;
}

function build(create, selector, content) {
  const [name, ...classes] = selector.split(".");
  const element = create(name);
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  for (const [attribute, value] of Object.entries(attributes)) {
    if (isPresent(value)) assign(element, attribute, value);
  }
  if (classes.length) element.classList.add(...classes);
  element.append(...present(content));
  return element;
}

function assign(element, attribute, value) {
  if (attribute.startsWith("on")) element.addEventListener(attribute.slice(2), value);
  else if (attribute !== "style") element.setAttribute(attribute, value === true ? "" : value);
  else for (const property of Object.entries(value)) element.style.setProperty(...property);
}

function present(children) {
  return children.flat(Infinity).filter(isPresent);
}

function isPresent(value) {
  return value !== null && value !== undefined && value !== false;
}

function key(element) {
  return element.dataset.key ?? element.ariaLabel ?? element.textContent;
}
