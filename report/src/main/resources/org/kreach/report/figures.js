'use strict';
// Turns a figure's data into ECharts options. Every palette here is safe for colour-blind readers.
const VIRIDIS = ['#440154', '#482878', '#3e4989', '#31688e', '#26828e', '#1f9e89', '#35b779', '#6ece58', '#b5de2b', '#fde725'];
const BLUE_TO_RED = ['#2166ac', '#67a9cf', '#d1e5f0', '#f7f7f7', '#fddbc7', '#ef8a62', '#b2182b'];
const OKABE_ITO = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#999999'];
const CROSS = 'path://M2,0L5,3L8,0L10,2L7,5L10,8L8,10L5,7L2,10L0,8L3,5L0,2Z';

const short = value => String(Number(Number(value).toPrecision(5)));

function axis(name, gap, more) {
  return {
    type: 'value', name, nameLocation: 'middle', nameGap: gap, scale: true,
    nameTextStyle: { color: '#1b1f24', fontSize: 13 },
    axisLine: { show: true, onZero: false }, splitLine: { show: false }, ...more,
  };
}

function frame(right) {
  return { animation: false, backgroundColor: '#fff', grid: { left: 68, right, top: 50, bottom: 48 } };
}

function colourBar(min, max, colours, seriesIndex) {
  const label = value => String(Number(value.toPrecision(3)));
  return {
    min, max, seriesIndex, dimension: 2, inRange: { color: colours }, hoverLink: false,
    right: 4, top: 'middle', itemHeight: Math.min(260, 0.5 * window.innerWidth), itemWidth: 14, text: [label(max), label(min)],
  };
}

// The image has the plot's own proportions, because an SVG image is never stretched to fit.
function cellImage(layer, min, max, colours, width, height) {
  const canvas = Object.assign(document.createElement('canvas'), { width: Math.round(2 * width), height: Math.round(2 * height) });
  const pen = canvas.getContext('2d');
  const span = (index, count, size) => {
    const from = Math.round(index * size / count);
    return [from, Math.round((index + 1) * size / count) - from];
  };
  const cell = i => {
    const [x, across] = span(Math.floor(i / layer.height), layer.width, canvas.width);
    const [y, down] = span(layer.height - 1 - (i % layer.height), layer.height, canvas.height);
    return [x, y, across, down];
  };
  layer.values.forEach((value, i) => {
    pen.fillStyle = echarts.color.lerp(Math.min(1, Math.max(0, (value - min) / (max - min))), colours);
    pen.fillRect(...cell(i));
  });
  pen.beginPath();
  (layer.unsupported || []).forEach(i => pen.rect(...cell(i)));
  pen.clip();
  pen.lineWidth = 1.5;
  for (let x = -canvas.height; x < canvas.width; x += 9) {
    pen.strokeStyle = (x + canvas.height) % 18 ? '#fff' : '#000';
    pen.beginPath();
    pen.moveTo(x, canvas.height);
    pen.lineTo(x + canvas.height, 0);
    pen.stroke();
  }
  return canvas.toDataURL();
}

function outlineSeries(name, segments, extent, colour, width) {
  const [x0, x1, y0, y1] = extent;
  return {
    type: 'custom', name, data: [[x0, y0]], silent: true, itemStyle: { color: colour },
    renderItem: (_, api) => {
      let pathData = '';
      for (let i = 0; i < segments.length; i += 2) {
        const at = api.coord([x0 + (x1 - x0) * segments[i] / 1000, y0 + (y1 - y0) * segments[i + 1] / 1000]);
        pathData += (i % 4 ? 'L' : 'M') + at[0].toFixed(1) + ' ' + at[1].toFixed(1);
      }
      const stroke = (paint, lineWidth) => ({
        type: 'path', shape: { pathData }, style: { fill: null, stroke: paint, lineWidth, lineCap: 'round' },
      });
      return { type: 'group', children: [stroke('#fff', width + 1.5), stroke(colour, width)] };
    },
  };
}

function mapOption(figure, layer) {
  const [x0, x1, y0, y1] = layer.extent;
  const half = [(x1 - x0) / (layer.width - 1) / 2, (y1 - y0) / (layer.height - 1) / 2];
  const pad = [Math.max(half[0], 0.025 * (x1 - x0)), Math.max(half[1], 0.025 * (y1 - y0))];
  const max = figure.max > figure.min ? figure.max : figure.min + 1;
  const colours = figure.min === -max ? BLUE_TO_RED : VIRIDIS;
  const cells = {
    type: 'custom', data: [[x0, y0, max]], silent: true,
    renderItem: (_, api) => {
      const [x, y] = api.coord([x0 - half[0], y1 + half[1]]);
      const [right, bottom] = api.coord([x1 + half[0], y0 - half[1]]);
      const image = cellImage(layer, figure.min, max, colours, right - x, bottom - y);
      return { type: 'image', style: { image, x, y, width: right - x, height: bottom - y } };
    },
  };
  const outlines = [
    ['safe set', figure.outlines[layer.safe], '#000000', 3.5],
    ['target', figure.outlines[layer.target], '#cc79a7', 1.8],
    [figure.level, layer.contour, '#d55e00', 1.5],
  ].filter(([, segments]) => segments && segments.length)
    .map(([name, segments, colour, width]) => outlineSeries(name, segments, layer.extent, colour, width));
  const ends = { axisLabel: { showMinLabel: false, showMaxLabel: false } };
  return {
    ...frame(72),
    title: { text: figure.quantity, right: 0, top: 26, textStyle: { fontSize: 12, fontWeight: 'normal' } },
    legend: { top: 8, icon: 'rect', itemHeight: 4, data: outlines.map(series => series.name) },
    xAxis: axis(figure.x, 28, { min: x0 - pad[0], max: x1 + pad[0], ...ends }),
    yAxis: axis(figure.y, 48, { min: y0 - pad[1], max: y1 + pad[1], ...ends }),
    visualMap: colourBar(figure.min, max, colours, 0),
    series: [cells, ...outlines],
  };
}

// What lies under the pointer, as lines of text; none outside the grid.
function mapReading(figure, layer, [x, y]) {
  const [x0, x1, y0, y1] = layer.extent;
  const i = Math.round((x - x0) / (x1 - x0) * (layer.width - 1));
  const j = Math.round((y - y0) / (y1 - y0) * (layer.height - 1));
  if (!(i >= 0 && i < layer.width && j >= 0 && j < layer.height)) {
    return [];
  }
  const cell = i * layer.height + j;
  const tidy = (low, high, share) => short(Math.abs(low + (high - low) * share) < 1e-12 * (high - low) ? 0 : low + (high - low) * share);
  return [
    `${figure.x} = ${tidy(x0, x1, i / (layer.width - 1))}`,
    `${figure.y} = ${tidy(y0, y1, j / (layer.height - 1))}`,
    `${figure.quantity} = ${short(layer.values[cell])}`,
    ...((layer.unsupported || []).includes(cell) ? ['unsupported'] : []),
  ];
}

function chartSeries(series, color) {
  const data = series.x.map((x, i) => (series.z ? [x, series.y[i], series.z[i]] : [x, series.y[i]]));
  const base = { name: series.name, data, itemStyle: { color } };
  switch (series.style) {
    case 'dots':
      return { ...base, type: 'scatter', symbolSize: data.length > 200 ? 4 : 7 };
        case 'counted':
      return { ...base, type: 'line', symbolSize: 7, label: { show: true, position: 'top', formatter: item => item.data[2] } };
    case 'shaded':
      return { ...base, type: 'scatter', symbolSize: 8, symbol: series.name === 'unsupported' ? CROSS : 'circle' };
    case 'band':
      return {
        ...base, type: 'custom', silent: true, encode: { x: 0, y: [1, 2] },
        renderItem: (item, api) => item.dataIndex ? null : {
          type: 'polygon', style: { fill: color, opacity: 0.2 },
          shape: { points: [...data.map(p => api.coord([p[0], p[1]])), ...data.map(p => api.coord([p[0], p[2]])).reverse()] },
        },
      };
    default:
      return {
        ...base, type: 'line', symbolSize: series.style === 'path' || data.length > 40 ? 2 : 6,
        lineStyle: { width: series.style === 'path' ? 1 : 2, type: series.style === 'dashed' ? 'dashed' : 'solid' },
      };
  }
}

// An explorer's series and outlines on two of its variables. Outlines are stored for one order of each pair.
function pairChart(block, across, up) {
  const swapped = segments => segments.map((_, i) => segments[i ^ 1]);
  const outlines = block.outlines[`${Math.min(across, up)},${Math.max(across, up)}`] || [];
  return {
    x: block.variables[across], y: block.variables[up], extent: [...block.extents[across], ...block.extents[up]],
    series: block.series.map(({ style, name, columns }) => ({ style, name, x: columns[across], y: columns[up] })),
    outlines: outlines.map(({ name, segments }) => ({ name, segments: across < up ? segments : swapped(segments) })),
  };
}

function chartOption(figure) {
  const setColour = (name, i) => ({ 'safe set': '#000000', target: '#cc79a7' })[name] || OKABE_ITO[2 + i % 4];
  const outlines = (figure.outlines || []).map(({ name, segments }, i) => outlineSeries(name, segments, figure.extent, setColour(name, i), 1.8));
  const span = from => (figure.extent ? { min: figure.extent[from], max: figure.extent[from + 1], axisLabel: { showMinLabel: false, showMaxLabel: false } } : {});
  const names = [...new Set(figure.series.map(series => series.name))];
  const shaded = figure.series.flatMap((series, i) => (series.style === 'shaded' ? [i] : []));
  const colour = name => OKABE_ITO[(name === 'failed' ? 1 : names.indexOf(name)) % OKABE_ITO.length];
  const horizontal = figure.categories ? { type: 'category', data: figure.categories } : { type: figure.logX ? 'log' : 'value' };
  return {
    ...frame(shaded.length ? 72 : 20),
    legend: { top: 0, show: names.length + outlines.length > 1 },
    xAxis: axis(figure.x, 28, { ...horizontal, ...span(0) }),
    yAxis: axis(figure.y, 48, { type: figure.logY ? 'log' : 'value', splitLine: { lineStyle: { color: '#eee' } }, ...span(2) }),
    visualMap: shaded.length ? colourBar(0, 1, VIRIDIS, shaded) : [],
    series: [...figure.series.map(series => chartSeries(series, colour(series.name))), ...outlines],
  };
}

function chartReading(figure, { seriesName, data }) {
  return [
    seriesName,
    `${figure.x} = ${figure.categories ? figure.categories[data[0]] : short(data[0])}`,
    `${figure.y} = ${short(data[1])}`,
    ...(data.length > 2 && figure.series.some(series => series.style === 'shaded') ? [`probability = ${short(data[2])}`] : []),
  ];
}
