// What both reports are built from. Strings only ever become text nodes, never markup.

const data = JSON.parse(document.getElementById('data').textContent);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== null) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== null && child !== false) node.append(child);
  }
  return node;
}

/** An element. Null attributes, and null or false children, are left out. */
function el(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

const fixed = (digits) => (value) => (value === null ? '' : value.toFixed(digits));
const significant = (digits) => (value) => (value === null ? '' : String(Number(value.toPrecision(digits))));
const whole = (value) => value.toLocaleString('en');
const count = (n, noun) => `${whole(n)} ${noun}${n === 1 ? '' : 's'}`;
const note = (...text) => el('p', { class: 'note' }, text);
const png = (base64, alt, kind = null) => el('img', { src: `data:image/png;base64,${base64}`, alt, class: kind });

function section(id, title, ...children) {
  return el('section', { id }, el('h2', {}, title), children);
}

/** A section that stands out as 'bad' or 'warn'. */
function notice(kind, id, title, ...children) {
  return fill(section(id, title, children), { class: kind }, []);
}

/** Large figures under their names. */
function figures(pairs) {
  const items = pairs.filter(Boolean).map(([name, value]) => el('div', {}, el('dt', {}, name), el('dd', {}, value)));
  return el('dl', { class: 'figures' }, items);
}

function chips(options, stressed = []) {
  const chip = ([key, value]) => el('code', { class: stressed.includes(key) ? 'varied' : null }, `${key} = ${value}`);
  return el('div', { class: 'chips' }, Object.entries(options).map(chip));
}

function show(title, subtitle, ...sections) {
  fill(document.querySelector('main'), {}, [
    el('header', {}, el('h1', {}, title), el('p', {}, subtitle)),
    sections,
    el('footer', {}, `Written by Stillwave ${data.stillwave}`),
  ]);
}

const collator = new Intl.Collator('en', { numeric: true });

/** Orders rows by a column. Empty cells go last in both directions. */
function byColumn(column, sign) {
  const isEmpty = (value) => value === null || value === '';
  return (one, other) => {
    const [a, b] = [column.of(one), column.of(other)];
    if (isEmpty(a) || isEmpty(b)) return isEmpty(a) - isEmpty(b);
    return sign * (column.format ? a - b : collator.compare(a, b));
  };
}

/**
 * A table that sorts, and that filters and turns pages if it is long. A column has a title, `of`
 * to get its value from a row, and if that is a number `format`.
 */
function table(columns, rows, { pageSize = 20, rowClass = () => null } = {}) {
  columns = columns.filter(Boolean);
  const kind = (column) => (column.format ? 'number' : null);
  const text = (column, row) => (column.format ? column.format(column.of(row), row) : (column.of(row) ?? ''));
  const body = el('tbody', {});
  const filter = el('input', { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter the rows' });
  const place = el('span', { role: 'status' });
  const [back, forth] = ['Previous', 'Next'].map((word) => el('button', { type: 'button' }, word));
  let sorted = rows;

  function turnTo(first) {
    const wanted = filter.value.toLowerCase();
    const matches = (row) => columns.some((column) => text(column, row).toLowerCase().includes(wanted));
    const found = wanted ? sorted.filter(matches) : sorted;
    const end = Math.min(found.length, first + pageSize);
    const cells = (row) => columns.map((column) => el('td', { class: kind(column) }, text(column, row)));
    body.replaceChildren(...found.slice(first, end).map((row) => el('tr', { class: rowClass(row) }, cells(row))));
    place.textContent = end ? `${whole(first + 1)}\u2013${whole(end)} of ${whole(found.length)}` : 'Nothing matches';
    Object.assign(back, { disabled: first === 0, onclick: () => turnTo(first - pageSize) });
    Object.assign(forth, { disabled: end === found.length, onclick: () => turnTo(end) });
  }

  const heads = columns.map((column) => {
    const button = el('button', { type: 'button', title: column.hint ?? null }, column.title);
    const head = el('th', { class: kind(column), scope: 'col' }, button);
    button.onclick = () => {
      const rising = head.getAttribute('aria-sort') !== 'ascending';
      heads.forEach((other) => other.removeAttribute('aria-sort'));
      head.setAttribute('aria-sort', rising ? 'ascending' : 'descending');
      sorted = [...rows].sort(byColumn(column, rising ? 1 : -1));
      turnTo(0);
    };
    return head;
  });
  filter.oninput = () => turnTo(0);
  turnTo(0);
  return [
    el('div', { class: 'scroll' }, el('table', {}, el('thead', {}, el('tr', {}, heads)), body)),
    rows.length > pageSize && el('div', { class: 'pager' }, filter, place, back, forth),
  ];
}

/** Inputs with what became of them. */
function causes(rows) {
  const columns = [
    { title: 'Input', of: (row) => row.input },
    { title: 'Cause', of: (row) => row.cause },
  ];
  return table(columns, rows, { pageSize: 10 });
}
