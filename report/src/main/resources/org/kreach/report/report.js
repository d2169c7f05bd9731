// Builds the page from its data. Text is only ever added as text nodes.
const main = document.querySelector('main');

function add(parent, tag, className, ...children) {
  const element = parent.appendChild(document.createElement(tag));
  if (className) {
    element.className = className;
  }
  element.append(...children);
  return element;
}

function download(url, name) {
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
}

function save(plot, title, format) {
  const name = `${title.replace(/[^\p{L}\p{N}]+/gu, '-').toLowerCase()}.${format}`;
  const svg = new XMLSerializer().serializeToString(plot.querySelector('svg'));
  const url = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  if (format === 'svg') {
    download(url, name);
    return;
  }
  const image = new Image();
  image.onload = () => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 4 * image.width, height: 4 * image.height });
    canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height);
    download(canvas.toDataURL(), name);
  };
  image.src = url;
}

function chooser(header, label, options, redraw) {
  if (options.length === 1) {
    return { selectedIndex: 0 };
  }
  const select = add(header, 'select');
  select.setAttribute('aria-label', label);
  options.forEach(option => add(select, 'option', '', option));
  select.onchange = redraw;
  return select;
}

function figure(block) {
  const element = add(main, 'figure');
  const header = add(element, 'header');
  add(header, 'h3', '', block.title);
  const plot = add(element, 'div', 'plot');
  add(element, 'figcaption', '', block.slices?.length === 1 && block.slices[0] ? `At ${block.slices[0]}. ` : '', block.caption);
  const hover = Object.assign(add(element, 'div', 'hover'), { hidden: true });
  const show = (lines, { offsetX, offsetY }) => {
    Object.assign(hover, { hidden: !lines.length, textContent: lines.join('\n') });
    Object.assign(hover.style, { left: `${Math.min(offsetX + 14, plot.clientWidth - 150)}px`, top: `${plot.offsetTop + offsetY + 14}px` });
  };
  const chart = echarts.init(plot, null, { renderer: 'svg' });
  if (block.kind === 'map') {
    const redraw = () => chart.setOption(mapOption(block, layer()), true);
    const step = chooser(header, 'step', block.steps.map(k => `step ${k}`), redraw);
    const slice = chooser(header, 'slice', block.slices, redraw);
    const layer = () => block.layers[step.selectedIndex * block.slices.length + slice.selectedIndex];
    chart.getZr().on('mousemove', event => show(mapReading(block, layer(), chart.convertFromPixel('grid', [event.offsetX, event.offsetY])), event));
    redraw();
    } else {
    let shown = () => block;
    const redraw = () => chart.setOption(chartOption(shown()), true);
    if (block.kind === 'choice') {
      const choice = chooser(header, 'variable', block.charts.map(each => each.title), redraw);
      shown = () => block.charts[choice.selectedIndex];
    } else if (block.kind === 'explorer') {
      const across = Object.assign(chooser(header, 'across', block.variables, redraw), { selectedIndex: block.across });
      const up = Object.assign(chooser(header, 'up', block.variables, redraw), { selectedIndex: block.up });
      shown = () => pairChart(block, across.selectedIndex, up.selectedIndex);
    }
    redraw();
    chart.on('mouseover', item => show(Array.isArray(item.data) ? chartReading(shown(), item) : [], item.event));
    chart.on('mouseout', item => show([], item.event));
  }
  plot.onmouseleave = event => show([], event);
  ['svg', 'png'].forEach(format => {
    add(header, 'button', '', format.toUpperCase()).onclick = () => save(plot, block.title, format);
  });
  window.addEventListener('resize', () => chart.resize());
}

function table({ head, rows }) {
  const element = add(add(main, 'div', 'table'), 'table', head.length ? '' : 'facts');
  const headings = add(add(element, 'thead'), 'tr');
  head.forEach(text => add(headings, 'th', '', text));
  const body = add(element, 'tbody');
  rows.forEach(cells => {
    const row = add(body, 'tr');
    cells.forEach(text => add(row, 'td', '', text));
  });
}

const BLOCKS = {
  heading: block => add(main, 'h2', '', block.text),
  paragraph: block => add(main, 'p', '', block.text),
  warnings: block => {
    const list = add(main, 'ul', 'warnings');
    block.items.forEach(text => add(list, 'li', '', text));
  },
  code: block => {
    const details = add(main, 'details');
    add(details, 'summary', '', block.title);
    add(details, 'pre', '', block.text);
  },
  table,
  map: figure,
    chart: figure,
  choice: figure,
  explorer: block => block.views.forEach(([title, across, up]) => figure({ ...block, title, across, up })),
  lead: block => {
    add(main, 'p', 'lead', block.answer);
    add(main, 'p', 'trust', block.trust);
  },

};

const page = JSON.parse(document.getElementById('data').textContent);
document.title = page.title;
add(main, 'h1', '', page.title);
page.blocks.forEach(block => BLOCKS[block.kind](block));
document.body.dataset.drawn = 'true';
