// The report of a denoise run.

const totals = data.totals;
const listedPart = (listed, all) => listed < all && note(`The first ${whole(listed)} are listed. The run's JSON record has all.`);

function failures() {
  return [
    data.error !== null && notice('bad', 'error', 'The run broke off', el('p', {}, data.error)),
    totals.failed > 0 &&
      notice('bad', 'failures', `${count(totals.failed, 'input')} failed`, listedPart(data.failures.length, totals.failed), causes(data.failures)),
    totals.warnings > 0 &&
      notice('warn', 'warnings', `${count(totals.warnings, 'warning')} on ${count(totals.images_with_warnings, 'image')}`, listedPart(data.warnings.length, totals.warnings), causes(data.warnings)),
  ];
}

function summary() {
  return section(
    'summary',
    'Summary',
    figures([
      totals.planned > 0 ? ['Would be written', whole(totals.planned)] : ['Written', whole(totals.written)],
      totals.current > 0 && ['Already current', whole(totals.current)],
      ['Failed', whole(totals.failed)],
      ['Warnings', whole(totals.warnings)],
      totals.passed_over > 0 && ['Other files', whole(totals.passed_over)],
      ['Megapixels', significant(3)(totals.pixels / 1e6)],
      ['Seconds', fixed(1)(totals.seconds)],
    ]),
    chips(data.options),
  );
}

function slider(image) {
  const input = el('input', { type: 'range', min: 0, max: 100, value: 50, 'aria-label': 'How much is shown as it was before' });
  const box = el('div', { class: 'slider' }, png(image.after, 'After', 'after'), png(image.before, 'Before', 'before'), el('div', { class: 'handle' }), input);
  input.oninput = () => box.style.setProperty('--at', `${input.value}%`);
  return box;
}

function curveChart(curve) {
  const [left, right, top, bottom] = [4, 166, 8, 74];
  const [threshold, risk] = curve.chosen;
  const points = curve.thresholds.map((one, i) => [one, curve.risks[i]]).filter((point) => !point.includes(null));
  const x = linear([threshold, ...points.map(([one]) => one)], left, right, 0);
  const y = linear([risk, ...points.map(([, one]) => one)], bottom, top, 0.08);
  const brief = significant(3);
  const chosen = `threshold ${brief(threshold)}, risk ${brief(risk)}`;
  return el(
    'figure',
    {},
    chart(
      170,
      90,
      `SURE curve of ${curve.subband}`,
      rule(left, bottom, right, bottom),
      rule(x(threshold), top, x(threshold), bottom),
      label(left, 87, 'start', brief(x.low)),
      label(right, 87, 'end', brief(x.high)),
      trace(points.map(([across, up]) => [x(across), y(up)])),
      dot(x(threshold), y(risk), 3.5, 'chosen', chosen),
    ),
    el('figcaption', {}, el('b', {}, curve.subband), el('br', {}), chosen),
  );
}

/** The charts are drawn when they are first opened, since there may be hundreds. */
function curves(image, open) {
  const channels = [...new Set(image.curves.map((curve) => curve.channel))];
  return channels.map((channel, index) => {
    const own = image.curves.filter((curve) => curve.channel === channel);
    const details = el('details', {}, el('summary', {}, `SURE curves of ${channel} (${count(own.length, 'subband')})`));
    const draw = () => {
      if (details.children.length > 1) return;
      details.append(note('The estimated risk against the threshold. The dot is the point that was chosen.'), el('div', { class: 'curves' }, own.map(curveChart)));
    };
    details.ontoggle = draw;
    details.open = open && index === 0;
    if (details.open) draw();
    return details;
  });
}

function stripeChart(stripes) {
  const [left, right, top, bottom] = [48, 472, 8, 150];
  const x = linear(stripes.points.map(([line]) => line), left, right, 0);
  const y = linear(stripes.points.map(([, offset]) => offset), bottom, top);
  const period = stripes.period ? ` They repeat every ${stripes.period}.` : '';
  return el(
    'figure',
    { class: 'stripes' },
    chart(480, 170, `Stripes of band ${stripes.band}`, ticksAcross(x, top, bottom), ticksUp(y, left, right), trace(stripes.points.map(([line, offset]) => [x(line), y(offset)]))),
    el('figcaption', {}, el('b', {}, 'Stripes'), ` of band ${stripes.band}: the offsets that were taken from its ${stripes.along}.${period}`),
  );
}

function sigmaChart(map) {
  const brief = significant(3);
  const [least, most] = [Math.min(...map.sigmas), Math.max(...map.sigmas)];
  const [width, height] = [480 / map.side, 170 / map.side];
  const cell = (sigma, i) =>
    svg('rect', { x: (i % map.side) * width, y: Math.floor(i / map.side) * height, width, height, class: 'cell', 'fill-opacity': sigma / most }, svg('title', {}, `sigma ${brief(sigma)}`));
  return el(
    'figure',
    { class: 'sigma-map' },
    chart(480, 170, `Sigma map of band ${map.band}`, map.sigmas.map(cell)),
    el('figcaption', {}, el('b', {}, 'Sigma'), ` of band ${map.band} across the whole image, from ${brief(least)} (faint) to ${brief(most)} (strong).`),
  );
}

function noiseChart(kind, title, points, caption) {
  const [left, right, top, bottom] = [48, 472, 8, 150];
  const x = linear(points.map(([at]) => at), left, right, 0);
  const y = linear([0, ...points.map(([, sigma]) => sigma)], bottom, top);
  return el(
    'figure',
    { class: kind },
    chart(480, 170, title, ticksAcross(x, top, bottom), ticksUp(y, left, right), trace(points.map(([at, sigma]) => [x(at), y(sigma)]))),
    el('figcaption', {}, el('b', {}, title), caption),
  );
}

function noiseCharts(noise) {
  return el(
    'details',
    { class: 'noise' },
    el('summary', {}, `Noise of band ${noise.band}`),
    note(`Certainty: ${noise.certainty}.`, noise.curve.length === 0 && ` Sigma is ${significant(3)(noise.sigma)} at every level.`),
    el(
      'div',
      { class: 'pictures' },
      noise.curve.length > 0 && noiseChart('noise-curve', 'Curve', noise.curve, ': sigma against the level.'),
      noiseChart('noise-spectrum', 'Spectrum', noise.spectrum, ': sigma against cycles a pixel. White noise is level.'),
    ),
  );
}

function preview(image, index) {
  const brief = significant(4);
  const stretch = image.stretched ? ` Contrast is stretched from ${brief(image.black)} to ${brief(image.white)}.` : '';
  return el(
    'article',
    {},
    el('h3', {}, image.name),
    note([image.noise, image.shape, `from column ${image.x}, row ${image.y}`].filter(Boolean).join(' \u00b7 ')),
    el(
      'div',
      { class: 'pictures' },
      el('figure', {}, slider(image), el('figcaption', {}, el('b', {}, 'Before | after.'), ` Drag to compare.${stretch}`)),
      el(
        'figure',
        {},
        png(image.residual, 'Residual', 'residual'),
        el('figcaption', {}, el('b', {}, 'Residual'), `, \u00b1${significant(3)(image.residualReach)}. What was removed: shapes in it are lost detail.`),
      ),
    ),
    image.stripes.length + image.sigmaMaps.length > 0 && el('div', { class: 'pictures' }, image.stripes.map(stripeChart), image.sigmaMaps.map(sigmaChart)),
    image.noises.map(noiseCharts),
    curves(image, index === 0),
    image.curves.length < image.curveCount && note(`The first ${image.curves.length} of ${image.curveCount} curves are shown.`),
  );
}

function previews() {
  if (data.previews.length === 0) return null;
  const all = totals.written + totals.current;
  return section(
    'previews',
    'Before and after',
    note(
      'A window of each image, pixel for pixel. ',
      data.previews.length < all && `Of ${count(all, 'image')}, ${data.previews.length} are shown: the noisiest, and a spread of the rest. `,
      data.previews.every((image) => image.curves.length === 0) && 'This run chose no thresholds by SURE, so there are no curves.',
    ),
    data.previews.map(preview),
  );
}

function images() {
  if (data.images.length === 0) return null;
  const rows = data.images.map(([name, status, shape, noise, sigma, seconds, removed, warnings]) => ({ name, status, shape, noise, sigma, seconds, removed, warnings }));
  const columns = [
    { title: 'Image', of: (row) => row.name },
    { title: 'Status', of: (row) => row.status },
    { title: 'Size', of: (row) => row.shape },
    { title: 'Noise found', of: (row) => row.noise },
    { title: 'Sigma', hint: 'That of the noisiest band, in the units of the file', of: (row) => row.sigma, format: significant(3) },
    { title: 'Removed', hint: 'The RMS of the input less the output, in the same band', of: (row) => row.removed, format: significant(3) },
    totals.warnings > 0 && { title: 'Warnings', of: (row) => row.warnings, format: (n) => (n ? whole(n) : '') },
    { title: 'Seconds', of: (row) => row.seconds, format: fixed(2) },
  ];
  return section('images', 'Noise in each image', listedPart(rows.length, totals.written + totals.current + totals.planned), table(columns, rows, { pageSize: 15 }));
}

show('Stillwave run', `Started ${data.started.slice(0, 19).replace('T', ' ')} UTC`, failures(), summary(), images(), previews());
