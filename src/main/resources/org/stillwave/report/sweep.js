// The report of a sweep.

const ranking = data.ranking.map((recipe, index) => ({ ...recipe, rank: index + 1 }));
const best = ranking[0];
const measure = data.blind ? 'Estimated PSNR' : 'PSNR';
const tip = (recipe) => `#${recipe.rank} ${recipe.label}: ${fixed(2)(recipe.quality)} dB`;
const plusMinus = (value, error, digits) => fixed(digits)(value) + (data.hasErrors ? ` \u00b1 ${fixed(digits)(error)}` : '');

function warnings() {
  const failed = data.setAside.filter((input) => input.status === 'failed');
  const sentence = (text) => el('p', {}, `${text[0].toUpperCase()}${text.slice(1)}.`);
  return [
    failed.length > 0 &&
      notice('bad', 'failures', `${count(failed.length, 'input')} failed`, note('The ranking is of the others.'), causes(failed)),
    data.doubts.length > 0 && notice('warn', 'doubts', 'Read the blind scores with care', data.doubts.map(sentence)),
  ];
}

function verdict() {
  const next = ranking[1];
  const tooClose = next && data.hasErrors && next.behind < 2 * next.behindError;
  return section(
    'best',
    'Best recipe',
    figures([
      [measure, `${plusMinus(best.quality, best.error, 2)} dB`],
      best.ssim !== null && ['SSIM', fixed(4)(best.ssim)],
      next && ['Ahead of the next', `${plusMinus(next.behind, next.behindError, 3)} dB`],
      data.findings.length > 1 && ['Best on', `${whole(best.wins)} of ${whole(data.findings.length)}`],
      best.seconds !== null && ['Seconds a megasample', significant(2)(best.seconds)],
    ]),
    chips(data.best, data.varied),
    note(
      tooClose && 'Its lead is within two standard errors, so the next may be as good. ',
      'To use it: ',
      el('code', {}, 'stillwave denoise INPUT -o OUTPUT --config best.properties'),
    ),
  );
}

function rankingTable() {
  const values = data.varied.map((key, i) => ({ title: key, of: (recipe) => recipe.values[i] }));
  const levels = data.levels.map((sigma, i) => ({ title: `at \u03c3 ${sigma}`, of: (recipe) => recipe.byLevel[i], format: fixed(2) }));
  const columns = [
    { title: 'Rank', of: (recipe) => recipe.rank, format: whole },
    ...(values.length ? values : [{ title: 'Recipe', of: (recipe) => recipe.label }]),
    { title: `${measure}, dB`, of: (recipe) => recipe.quality, format: (value, recipe) => plusMinus(value, recipe.error, 2) },
    { title: 'Behind, dB', of: (recipe) => recipe.behind, format: (value, recipe) => (recipe === best ? '' : plusMinus(value, recipe.behindError, 3)) },
    ...(levels.length > 1 ? levels : []),
    best.ssim !== null && { title: 'SSIM', of: (recipe) => recipe.ssim, format: fixed(4) },
    best.mse !== null && { title: 'MSE', of: (recipe) => recipe.mse, format: significant(4) },
    best.estimatedMse !== null && { title: 'Estimated MSE', of: (recipe) => recipe.estimatedMse, format: significant(4) },
    data.findings.length > 1 && { title: 'Wins', hint: 'On how many images and noise levels it is the best', of: (recipe) => recipe.wins, format: whole },
    { title: 's/Msample', hint: 'Seconds for a million samples, alone on one core', of: (recipe) => recipe.seconds, format: fixed(3) },
  ];
  return section(
    'ranking',
    'Ranking',
    note(
      'Means over all images. ',
      data.blind && 'Scores are estimated from the noisy images alone; their differences are surer than their level. ',
      data.hasErrors && '\u00b1 is one standard error. ',
      'Click a heading to sort.',
    ),
    table(columns, ranking, { pageSize: 15, rowClass: (recipe) => (recipe === best ? 'first' : null) }),
  );
}

function qualityAgainstTime() {
  const timed = ranking.filter((recipe) => recipe.seconds > 0);
  if (timed.length < 2) return null;
  const [left, right, top, bottom] = [46, 550, 24, 330];
  const x = logarithmic(timed.map((recipe) => recipe.seconds), left, right);
  const y = linear(timed.map((recipe) => recipe.quality), bottom, top);
  const front = [];
  for (const recipe of timed) {
    if (front.length === 0 || recipe.seconds < front.at(-1).seconds) front.push(recipe);
  }
  const at = (recipe) => [x(recipe.seconds), y(recipe.quality)];
  const numbered = front.filter((recipe, i) => i === 0 || Math.hypot(...at(recipe).map((v, k) => v - at(front[i - 1])[k])) > 20);
  return section(
    'time',
    'Quality against time',
    note('Each dot is a recipe. Those on the line, shown by rank, have no rival that is both better and faster.'),
    chart(
      560,
      368,
      'Quality against time',
      ticksAcross(x, top, bottom),
      ticksUp(y, left, right),
      label(0, 12, 'start', `${measure}, dB`),
      label((left + right) / 2, 364, 'middle', 'Seconds a megasample, on one core'),
      trace(front.map(at)),
      timed.filter((recipe) => !front.includes(recipe)).map((recipe) => dot(...at(recipe), 4, '', tip(recipe))),
      front.map((recipe) => dot(...at(recipe), 5, recipe === best ? 'chosen' : 'good', tip(recipe))),
      numbered.map((recipe) => label(at(recipe)[0] - 7, at(recipe)[1] - 7, 'end', `#${recipe.rank}`, 'strong')),
    ),
  );
}

/** The recipes that have each value of an option, best first. Numbers keep their own order. */
function groupsOf(index) {
  const groups = new Map();
  for (const recipe of ranking.filter((one) => one.values[index] !== null)) {
    if (!groups.has(recipe.values[index])) groups.set(recipe.values[index], []);
    groups.get(recipe.values[index]).push(recipe);
  }
  const entries = [...groups];
  return entries.some(([value]) => Number.isNaN(Number(value))) ? entries : entries.sort(([a], [b]) => a - b);
}

function effectRow([value, recipes], x, y) {
  const middle = (recipes[(recipes.length - 1) >> 1].quality + recipes[recipes.length >> 1].quality) / 2;
  const [first, ...others] = recipes;
  return [
    label(140, y + 4, 'end', value.length > 22 ? [`${value.slice(0, 21)}\u2026`, svg('title', {}, value)] : value),
    others.map((recipe) => dot(x(recipe.quality), y, 3.5, '', tip(recipe))),
    others.length > 0 && rule(x(middle), y - 7, x(middle), y + 7, 'median'),
    dot(x(first.quality), y, 4.5, first === best ? 'chosen' : 'good', tip(first)),
    label(560, y + 4, 'end', fixed(2)(first.quality)),
  ];
}

function effects() {
  if (data.varied.length === 0) return null;
  const x = linear(ranking.map((recipe) => recipe.quality), 150, 515);
  const [line, mostValues] = [18, 30];
  const rows = [];
  let y = 10;
  data.varied.forEach((key, index) => {
    const groups = groupsOf(index);
    const stride = Math.ceil(groups.length / mostValues);
    rows.push(label(0, y + 4, 'start', key, 'strong'), rule(150, y, 515, y));
    for (const group of groups.filter(([, recipes], i) => i % stride === 0 || recipes[0] === best)) {
      rows.push(effectRow(group, x, (y += line)));
    }
    y += line;
  });
  return section(
    'effects',
    'Effect of each option',
    note('The recipes that have each value. The best of them is coloured, and the bar is their median.'),
    chart(560, y + 34, 'Effect of each option', ticksAcross(x, 10, y - 4), rows, label(332, y + 30, 'middle', `${measure}, dB`)),
  );
}

function cropsOf(image) {
  const options = (recipe) => recipe.label.split(' ').map((option) => [el('span', { class: 'option' }, option), ' ']);
  const picture = (base64, title, ...detail) => el('figure', {}, png(base64, title), el('figcaption', {}, el('b', {}, title), detail));
  const facts = [
    image.sigma !== null && `added sigma ${image.sigma}`,
    image.noise,
    `from column ${image.x}, row ${image.y}`,
    image.stretched && 'contrast stretched',
  ];
  return el(
    'article',
    {},
    el('h3', {}, image.name),
    note(facts.filter(Boolean).join(' \u00b7 ')),
    el(
      'div',
      { class: 'pictures' },
      picture(image.noisy, 'Input'),
      image.denoised.map((base64, i) => picture(base64, `#${i + 1}, ${fixed(2)(image.qualities[i])} dB`, el('br', {}), options(ranking[i]))),
      image.truth !== null && picture(image.truth, 'Reference'),
    ),
  );
}

function crops() {
  if (data.crops.length === 0) return null;
  return section('crops', 'Side by side', note('The input and the best recipes, pixel for pixel. Scores are those of the whole image.'), data.crops.map(cropsOf));
}

function images() {
  const rows = data.findings.map(([name, sigma, quality, own, gain, noise, doubt]) => ({ name, sigma, quality, own: ranking[own], gain, noise, doubt }));
  const columns = [
    { title: 'Image', of: (row) => row.name },
    data.levels.length > 0 && { title: 'Added \u03c3', of: (row) => row.sigma, format: String },
    { title: `${measure} of #1`, of: (row) => row.quality, format: fixed(2) },
    { title: 'Its own best recipe', of: (row) => `#${row.own.rank} ${row.own.label}` },
    { title: 'Gain over #1, dB', of: (row) => row.gain, format: fixed(3) },
    rows.some((row) => row.noise) && { title: 'Noise model', of: (row) => row.noise },
    rows.some((row) => row.doubt) && { title: 'Doubt', of: (row) => row.doubt },
  ];
  return section('images', 'Images', note('A large gain marks an image that is unlike the others. Every score is in results.csv.'), table(columns, rows));
}

function leftOut() {
  const reasons = Object.entries(data.leftOut);
  const passedOver = data.setAside.filter((input) => input.status !== 'failed');
  const columns = [
    { title: 'Combinations', of: ([, number]) => number, format: whole },
    { title: 'Reason', of: ([reason]) => reason },
  ];
  return [
    reasons.length > 0 && section('left-out', 'Combinations left out', table(columns, reasons, { pageSize: 10 })),
    passedOver.length > 0 && section('passed-over', 'Images with nothing to score', causes(passedOver)),
  ];
}

show(
  'Stillwave sweep',
  data.headline,
  warnings(),
  verdict(),
  rankingTable(),
  el('div', { class: 'pair' }, qualityAgainstTime(), effects()),
  crops(),
  images(),
  leftOut(),
);
