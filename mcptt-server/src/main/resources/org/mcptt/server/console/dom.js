// Describes elements, and brings the page in line with a description by changing only what differs,
// so that focus, selection and scroll survive each poll. Strings only ever become text nodes.

const described = new WeakMap();

/**
 * h('a.button', {href}, 'text'). The properties are optional. `key` tells the rows of a list apart,
 * and `created` is given the element once it is in the page.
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

/** A child without a key is known by its place in the nested arrays, which a growing list beside it does not change. */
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

// Compared with the last description and not with the page: a poll must not undo what is being typed.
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
