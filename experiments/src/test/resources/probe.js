// Uses a report as a reader would, and leaves what it saw in an output element.
const seen = [
  `drawn ${document.body.dataset.drawn}`,
  `requests ${performance.getEntriesByType('resource').filter(entry => !entry.name.startsWith('data:')).length}`,
  `images ${document.images.length}`,
  `figures ${[...document.querySelectorAll('figure')].filter(f => f.querySelector('svg path')).map(f => f.querySelector('h3').textContent).join('|')}`,
];
const first = document.querySelector('figure');
const picture = first.querySelector('svg image');
if (picture) {
  const bytes = new DataView(Uint8Array.from(atob(picture.getAttribute('href').split(',')[1]), c => c.charCodeAt(0)).buffer);
  const ratio = bytes.getUint32(16) / bytes.getUint32(20) * picture.getAttribute('height') / picture.getAttribute('width');
  seen.push(`stretched ${Math.abs(ratio - 1) > 0.01}`);
  const plot = first.querySelector('.plot');
  const hover = () => {
    const [x, y] = echarts.getInstanceByDom(plot).convertToPixel('grid', [0.8, 0.8]);
    const box = plot.getBoundingClientRect();
    plot.firstChild.dispatchEvent(new MouseEvent('mousemove', { clientX: box.left + x, clientY: box.top + y, bubbles: true }));
    return first.querySelector('.hover').textContent.replaceAll('\n', '|');
  };
  seen.push(`hover ${hover()}`, first.textContent);
  HTMLAnchorElement.prototype.click = function click() {
    seen.push(`saved ${this.download} ${this.href.slice(0, 30)}`);
  };
  first.querySelector('button').click();
  const steps = first.querySelector('select');
  steps.selectedIndex = steps.options.length - 1;
  steps.dispatchEvent(new Event('change'));
  seen.push(`last step ${hover()}`);
}
seen.push(document.querySelector('main').textContent);
document.body.appendChild(document.createElement('output')).textContent = encodeURIComponent(seen.join('\n'));
