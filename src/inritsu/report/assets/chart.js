const PIXELS_PER_SECOND = 250, MARGIN = 40;
const Y = { top: 6, bottom: 96, high: 116, low: 130, text: 150, bar: 158, end: 178 };

function svg(parent, name, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  if (text !== undefined) element.textContent = text;
  parent?.append(element);
  return element;
}

// Time is drawn from the first mora on, since the silence before it shows nothing.
function xOf(entry, seconds) {
  return MARGIN + (seconds - entry.times[0] / 1000) * PIXELS_PER_SECOND;
}

// Whatever can be clicked has data-action, and the mora that it is for in data-mora. `marks` is null without accents.
function chart(entry, marks, cursor, step) {
  const cells = entry.cells.split(" ");
  const left = (i) => xOf(entry, entry.times[2 * i] / 1000), right = (i) => xOf(entry, entry.times[2 * i + 1] / 1000);
  const root = svg(null, "svg", { width: right(cells.length - 1) + 12, height: Y.end + 2, role: "img", "aria-label": entry.text });
  const target = (kind, action, i, x, y, width, height) =>
    svg(root, "rect", { class: kind, "data-action": action, "data-mora": i, x, y, width: Math.max(width, 0), height, rx: 3 });
  const tones = marks && tonesOf(marks), expected = marks && tonesOf(entry.dictionary);

  cells.forEach((cell, i) => {
    const differs = marks && (tones[i] !== expected[i] || (marks[i] & ~RISE) !== (entry.dictionary[i] & ~RISE));
    const kind = `mora${differs ? " differs" : ""}${i === cursor ? " cursor" : ""}`;
    target(kind, marks ? "nucleus" : "phrase", i, left(i), 1, right(i) - left(i), Y.bar - 3);
    svg(root, "line", { class: `edge${marks && marks[i] & START ? " starts" : ""}`, x1: left(i), x2: left(i), y1: 0, y2: Y.bar - 2 });
    const size = Math.max(8, Math.min(15, (right(i) - left(i) + 2) / (cell.length * (marks ? 1 : 0.6))));
    svg(root, "text", { x: (left(i) + right(i)) / 2, y: Y.text, "font-size": size, lang: marks ? "ja" : "" }, cell);
  });

  const height = (point) => Y.bottom - ((point.charCodeAt(0) - 36) / 90) * (Y.bottom - Y.top);
  const dots = [...entry.f0].map((point, k) => (point === " " ? "" : `M${xOf(entry, (k + 0.5) * step).toFixed(1)} ${height(point)}h0`));
  svg(root, "path", { class: "f0", d: dots.join("") });
  svg(root, "text", { class: "small", x: 18, y: Y.top + 8 }, `${entry.range[1]} Hz`);
  svg(root, "text", { class: "small", x: 18, y: Y.bottom }, entry.range[0]);
  if (!marks) return root;

  svg(root, "text", { class: "small", x: 26, y: Y.high + 3 }, "H");
  svg(root, "text", { class: "small", x: 26, y: Y.low + 5 }, "L");
  const original = phrasesOf(entry.marks);
  for (const { start, stop, nucleus, rise } of phrasesOf(marks)) {
    const levels = tones.slice(start, stop).map((high, k) => `${left(start + k) + 3},${high ? Y.high : Y.low} ${right(start + k) - 3},${high ? Y.high : Y.low}`);
    svg(root, "polyline", { class: "tones", points: levels.join(" ") });
    if (nucleus) svg(root, "text", { class: "nucleus", x: right(start + nucleus - 1) - 7, y: Y.high - 3 }, "▼");
    const confidence = entry.confidence[original.findIndex((p) => p.start === start && p.stop === stop && p.nucleus === nucleus)];
    target(`phrase${confidence < 0.6 ? " unsure" : ""}`, "phrase", start, left(start) + 1, Y.bar, right(stop - 1) - left(start) - 2, Y.end - Y.bar);
    const caption = `▶ ${nucleus}${rise ? " ?" : ""}${confidence < 1 ? ` · ${Math.round(100 * confidence)}%` : ""}`;
    svg(root, "text", { class: "small", x: (left(start) + right(stop - 1)) / 2, y: Y.end - 6 }, caption);
  }
  cells.forEach((_, i) => entry.pauses.includes(i) || target("gap", "split", i, left(i) - 4, 0, 8, Y.bar - 2));
  return root;
}
