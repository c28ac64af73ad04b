// This is a minimal virtual DOM. h() describes elements, and patch() changes only what differs in the page, so that
// focus, selection and scroll position survive each poll. Strings only ever become text nodes, never HTML.

const described = new WeakMap();

/**
 * Describes an element, as in h('a.button', {href}, 'text'). The properties are optional. `key` identifies an item in a
 * list, and `created` is called with the element once it is in the page.
 */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split('.');
  const props = isProps(rest[0]) ? rest.shift() : {};
  const className = [...classes, props.class].filter(Boolean).join(' ');
  return new Description(tag, { ...props, class: className || null }, rest);
}

class Description {
  constructor(tag, props, children) {
    Object.assign(this, { tag, props, children });
  }
}

const isProps = (value) => value?.constructor === Object;
const isAbsent = (value) => value == null || value === false;

/**
 * Flattens the children into a map by key. A child without a key is identified by its path in the nested arrays, which
 * stays the same when a neighbouring list grows.
 */
function collect(child, place, into) {
  if (Array.isArray(child)) {
    child.forEach((inner, index) => collect(inner, `${place}.${index}`, into));
  } else if (!isAbsent(child) && child !== '') {
    const key = `${child.tag} ${child.props?.key ?? place}`;
    into.set(into.has(key) ? `${key} ${place}` : key, child);
  }
  return into;
}

export function patch(parent, children) {
  const wanted = collect(children, '', new Map());
  const kept = new Map();
  for (const node of [...parent.childNodes]) {
    const key = described.get(node)?.key;
    if (wanted.has(key)) kept.set(key, node);
    else node.remove();
  }
  let next = parent.firstChild;
  for (const [key, child] of wanted) {
    const node = kept.get(key) ?? create(child);
    if (child.tag) {
      patch(node, child.children);
      setProps(node, described.get(node)?.props ?? {}, child.props);
    } else if (node.data !== String(child)) {
      node.data = child;
    }
    described.set(node, { key, props: child.props });
    if (node === next) next = next.nextSibling;
    else move(parent, node, next);
  }
}

function create({ tag, props }) {
  const node = tag ? document.createElement(tag) : document.createTextNode('');
  if (props?.created) queueMicrotask(() => props.created(node));
  return node;
}

function move(parent, node, before) {
  const focused = node.contains(document.activeElement) && document.activeElement;
  parent.insertBefore(node, before);
  if (focused) focused.focus({ preventScroll: true });
}

// Properties are compared with the previous description, not with the page, so that a poll does not undo typing.
function setProps(element, before, after) {
  for (const name of Object.keys({ ...before, ...after })) {
    const value = after[name];
    if (name === 'key' || name === 'created' || value === before[name]) continue;
    if (name.startsWith('on') || name === 'value' || name === 'checked') {
      if (element[name] !== value || name === 'value' && element.tagName === 'OPTION') element[name] = value ?? '';
    } else if (name.startsWith('--')) {
      element.style.setProperty(name, value);
    } else if (isAbsent(value)) {
      element.removeAttribute(name);
    } else {
      element.setAttribute(name, value === true ? '' : value);
    }
  }
}
