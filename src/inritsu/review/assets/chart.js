// One utterance as a picture: the waveform and F0 above, and below them a row each for tones, morae, phones and words.
const PIXELS_PER_SECOND = settings.accented ? 230 : 320, MARGIN = 44;
const Y = settings.accented
  ? { top: 6, bottom: 92, high: 110, low: 122, morae: 142, phones: 157, words: 163, phrases: 185, end: 205 }
  : { top: 6, bottom: 92, phones: 110, words: 117, phrases: 139, end: settings.marks.length ? 159 : 139 };

// Without a waveform, time is drawn from the first mora on, since the silence before it shows nothing.
const originOf = (entry) => (entry.wave ? -(entry.offset ?? 0) : entry.times[0] / 1000);
const xOf = (entry, seconds) => MARGIN + (seconds - originOf(entry)) * PIXELS_PER_SECOND;
const leftOf = (entry, mora) => xOf(entry, entry.times[2 * mora] / 1000);
const rightOf = (entry, mora) => xOf(entry, entry.times[2 * mora + 1] / 1000);
const shareOf = (point) => (point.charCodeAt(0) - 36) / 90; // as review/cards.py writes a height

function chart(entry, cursor) {
  const end = entry.wave ? MARGIN + entry.wave.length * settings.waveStep * PIXELS_PER_SECOND : xOf(entry, entry.times.at(-1) / 1000);
  const root = svg(null, "svg", { width: end + 12, height: (entry.times ? Y.end : Y.bottom) + 4, role: "img", "aria-label": entry.text });
  if (entry.times) drawMorae(root, entry, cursor);
  if (entry.wave) drawWave(root, entry);
  if (entry.times) [drawPitch, drawPhones, drawWords].forEach((draw) => draw(root, entry));
  if (entry.times && settings.accented) drawPhrases(root, entry);
  else if (entry.times && entry.marks) drawSyllableMarks(root, entry);
  if (entry.wave && entry.ends) drawEnds(root, entry, end);
  return root;
}

// Whatever can be clicked has data-action, and the mora that it is for in data-mora.
function target(root, kind, action, mora, left, right, y, height) {
  svg(root, "rect", { class: kind, "data-action": action, "data-mora": mora, x: left, y, width: Math.max(right - left, 0), height, rx: 3 });
}

// As large as fits, up to `size`.
function caption(root, text, left, right, y, size, kind = "") {
  const ems = [...text].reduce((sum, letter) => sum + (letter < "\u2e80" ? 0.58 : 1), 0);
  const fitting = Math.max(7, Math.min(size, (right - left + 1) / ems));
  svg(root, "text", { class: kind, x: (left + right) / 2, y, "font-size": fitting, lang: settings.language }, text);
}

function drawMorae(root, entry, cursor) {
  const marks = settings.accented && entry.marks, tones = marks && tonesOf(marks), expected = marks && tonesOf(entry.dictionary);
  const starts = marks ? phrasesOf(marks) : wordsOf(entry);
  entry.cells.split(" ").forEach((cell, i) => {
    const left = leftOf(entry, i), right = rightOf(entry, i);
    const differs = marks && (tones[i] !== expected[i] || (marks[i] & ~RISE) !== (entry.dictionary[i] & ~RISE));
    target(root, `mora${differs ? " differs" : ""}${i === cursor ? " cursor" : ""}`, marks ? "nucleus" : "phrase", i, left, right, 1, Y.words - 3);
    svg(root, "line", { class: `edge${starts.some(({ start }) => start === i) ? " starts" : ""}`, x1: left, x2: left, y1: 0, y2: Y.words - 2 });
    if (marks) caption(root, cell, left, right, Y.morae, 15);
  });
}

function drawWave(root, entry) {
  const middle = (Y.top + Y.bottom) / 2, reach = (Y.bottom - Y.top) / 2;
  const outline = (side) => [...entry.wave].map((point, k) => {
    const x = MARGIN + (k + 0.5) * settings.waveStep * PIXELS_PER_SECOND;
    return `${x.toFixed(1)},${(middle + side * (0.4 + reach * shareOf(point))).toFixed(1)}`;
  });
  svg(root, "polygon", { class: "wave", points: [...outline(-1), ...outline(1).reverse()].join(" ") });
}

function drawPitch(root, entry) {
  const dot = (point, k) => `M${xOf(entry, (k + 0.5) * settings.f0Step).toFixed(1)} ${Y.bottom - shareOf(point) * (Y.bottom - Y.top)}h0`;
  svg(root, "path", { class: "f0", d: [...entry.f0].map((point, k) => (point === " " ? "" : dot(point, k))).join("") });
  svg(root, "text", { class: "small", x: 19, y: Y.top + 8 }, `${entry.range[1]} Hz`);
  svg(root, "text", { class: "small", x: 19, y: Y.bottom }, entry.range[0]);
}

function drawPhones(root, entry) {
  const starts = entry.starts.map((time) => xOf(entry, time / 1000));
  let first = 0;
  entry.phones.forEach((phones, mora) => {
    const symbols = phones.split(" "), edges = [...starts.slice(first, (first += symbols.length)), rightOf(entry, mora)];
    symbols.forEach((symbol, k) => {
      if (k) svg(root, "line", { class: "edge", x1: edges[k], x2: edges[k], y1: settings.accented ? Y.phones - 10 : 0, y2: Y.words - 2 });
      caption(root, symbol, edges[k], edges[k + 1], Y.phones, settings.accented ? 11 : 13, "phone");
    });
  });
}

function drawWords(root, entry) {
  for (const { text, number, start, stop } of wordsOf(entry).filter((word) => word.start < word.stop)) {
    const left = leftOf(entry, start), right = rightOf(entry, stop - 1);
    target(root, entry.pronounced?.[number] ? "word trusted" : "word", settings.served ? "word" : "phrase", start, left + 1, right - 1, Y.words, 20);
    caption(root, text, left, right, Y.words + 15, 13);
  }
}

function drawPhrases(root, entry) {
  const tones = tonesOf(entry.marks);
  svg(root, "text", { class: "small", x: 28, y: Y.high + 3 }, "H");
  svg(root, "text", { class: "small", x: 28, y: Y.low + 5 }, "L");
  phrasesOf(entry.marks).forEach(({ start, stop, nucleus, rise }, number) => {
    const level = (high, k) => [leftOf(entry, start + k) + 3, rightOf(entry, start + k) - 3].map((x) => `${x},${high ? Y.high : Y.low}`);
    svg(root, "polyline", { class: "tones", points: tones.slice(start, stop).flatMap(level).join(" ") });
    if (nucleus) svg(root, "text", { class: "nucleus", x: rightOf(entry, start + nucleus - 1) - 7, y: Y.high - 3 }, "▼");
    const confidence = entry.confidence[number], left = leftOf(entry, start), right = rightOf(entry, stop - 1);
    const kind = confidence === 1 ? "phrase trusted" : confidence < settings.unsure ? "phrase unsure" : "phrase";
    target(root, kind, settings.served ? "hear" : "phrase", start, left + 1, right - 1, Y.phrases, Y.end - Y.phrases);
    const text = `▶ ${nucleus}${rise ? " ?" : ""}${confidence < 1 ? ` · ${Math.round(100 * confidence)}%` : ""}`;
    caption(root, text, left, right, Y.end - 6, 11, "phone");
  });
  entry.phones.forEach((_, i) => {
    if (!entry.pauses.includes(i)) target(root, "gap", "split", i, leftOf(entry, i) - 4, leftOf(entry, i) + 4, 0, Y.words - 2);
  });
}

// Under each syllable, the number of each of its marks, and its confidence if that is low.
function drawSyllableMarks(root, entry) {
  const given = valuesOf(givenOf(entry));
  valuesOf(entry.marks).forEach((value, i) => {
    const confidence = given[i] === null ? entry.confidence[i] : 1, left = leftOf(entry, i), right = rightOf(entry, i);
    const numbers = settings.marks.filter(({ bits }) => value & bits).map(({ bits, sign }) => sign + (value & bits) / (bits & -bits));
    const isUnsure = confidence < settings.unsure, kind = confidence === 1 ? "phrase trusted" : isUnsure ? "phrase unsure" : "phrase";
    target(root, kind, "phrase", i, left + 1, right - 1, Y.phrases, Y.end - Y.phrases);
    caption(root, numbers.join(" ") + (isUnsure ? ` · ${Math.round(100 * confidence)}%` : ""), left, right, Y.end - 6, 12, "phone");
  });
}

function drawEnds(root, entry, width) {
  const [start, end] = [0, entry.ends[1] - entry.ends[0]].map((seconds) => xOf(entry, seconds));
  for (const [side, x, left, right] of [[0, start, MARGIN, start], [1, end, end, width]]) {
    svg(root, "rect", { class: "outside", x: left, y: 0, width: Math.max(right - left, 0), height: Y.bottom + 4 });
    svg(root, "rect", { class: "end", "data-side": side, x: x - 1.5, y: 0, width: 3, height: Y.bottom + 4 });
  }
}
