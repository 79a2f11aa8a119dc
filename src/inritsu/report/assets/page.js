const PAGE = 20;
const $ = (id) => document.getElementById(id);
const settings = JSON.parse($("settings").textContent);
const entries = $("entries").textContent.split("\n").filter(Boolean).map((line) => JSON.parse(line));
const accented = Boolean(entries[0]?.marks), player = $("player");
let shown = entries, current = 0, cursor = 0, playing = null;

// Each edit is stored by itself, so that two tabs do not undo each other. It lapses if the utterance's morae change.
const unsaved = new Map(), storageKey = (entry) => `inritsu ${settings.key} ${entry.id}`;

function editOf(entry) {
  let stored = unsaved.get(entry.id);
  try {
    stored ??= JSON.parse(localStorage.getItem(storageKey(entry)));
  } catch {}
  return stored?.phones === entry.phones && accented ? tidy([...stored.marks].map((mark, i) => mark | entry.pauses.includes(i))) : null;
}

function store(entry, marks) {
  unsaved.delete(entry.id);
  try {
    if (marks) localStorage.setItem(storageKey(entry), JSON.stringify({ phones: entry.phones, marks }));
    else localStorage.removeItem(storageKey(entry));
  } catch {
    if (marks) unsaved.set(entry.id, { phones: entry.phones, marks });
    $("message").textContent = "This browser is not keeping your edits. Download them before you leave.";
  }
  if (marks) edited.add(entry);
  else edited.delete(entry);
}

const edited = new Set(accented ? entries.filter(editOf) : []);
const marksOf = (entry) => (accented ? editOf(entry) ?? entry.marks : null);

function element(parent, name, className, text) {
  const child = Object.assign(document.createElement(name), { className, textContent: text ?? "" });
  parent?.append(child);
  return child;
}

function card(index) {
  const entry = shown[index], marks = marksOf(entry), article = element(null, "article", index === current ? "current" : "");
  Object.assign(article.dataset, { index, id: entry.id });
  const heading = element(article, "div", "heading");
  element(heading, "button", "", "▶ Play").dataset.action = "play";
  element(heading, "strong", "", entry.id);
  element(heading, "span", "text", entry.text).lang = accented ? "ja" : "";
  element(heading, "span", "score", `doubt ${entry.score}`);
  if (edited.has(entry)) element(heading, "span", "state", marks === entry.marks ? "confirmed" : "edited");
  if (accented) element(heading, "button", "", edited.has(entry) ? "Undo" : "Confirm").dataset.action = edited.has(entry) ? "undo" : "confirm";
  element(article, "div", "reason", entry.reason);
  element(article, "div", "chart").append(chart(entry, marks, index === current ? cursor : -1, settings.step));
  return article;
}

const cardOf = (index) => document.querySelector(`article[data-index="${index}"]`);

function redraw(index) {
  const old = cardOf(index);
  if (!old) return;
  const scrolled = old.querySelector(".chart").scrollLeft;
  old.replaceWith(card(index));
  cardOf(index).querySelector(".chart").scrollLeft = scrolled;
  $("download").textContent = `Download ${edited.size} label${edited.size === 1 ? "" : "s"}`;
  $("download").disabled = !edited.size;
}

function drawPage() {
  const first = current - (current % PAGE), stop = Math.min(first + PAGE, shown.length);
  $("list").replaceChildren(...shown.slice(first, stop).map((_, k) => card(first + k)));
  $("position").textContent = shown.length ? `${first + 1}–${stop} of ${shown.length}` : "none";
  $("previous").disabled = first === 0;
  $("next").disabled = stop === shown.length;
  redraw(current);
}

function select(index, mora = 0) {
  const before = current;
  current = Math.max(0, Math.min(index, shown.length - 1));
  cursor = Math.max(0, Math.min(mora, shown[current].times.length / 2 - 1));
  if (cardOf(current)) new Set([before, current]).forEach(redraw);
  else drawPage();
}

function play(entry, from, to) {
  const [url, offset] = entry.audio;
  if (player.getAttribute("src") !== url) player.src = url;
  player.currentTime = offset + from;
  playing = { entry, offset, end: offset + to };
  player.play().then(follow, (error) => {
    if (error.name !== "AbortError") $("message").textContent = `Cannot play ${decodeURIComponent(url)}. Has it moved?`;
  });
}

function follow() {
  document.querySelector(".playhead")?.remove();
  if (player.paused || player.currentTime >= playing.end) return player.pause();
  const x = xOf(playing.entry, player.currentTime - playing.offset), root = cardOf(shown.indexOf(playing.entry))?.querySelector("svg");
  svg(root, "line", { class: "playhead", x1: x, x2: x, y1: 0, y2: Y.bar });
  setTimeout(follow, 10);
}

const actions = {
  play: (entry) => (player.paused || playing.entry !== entry ? play(entry, 0, entry.duration) : player.pause()),
  phrase(entry) {
    const { start, stop } = accented ? phraseAt(marksOf(entry), cursor) : { start: cursor, stop: cursor + 1 };
    play(entry, entry.times[2 * start] / 1000, entry.times[2 * stop - 1] / 1000);
  },
  ...(accented && {
    nucleus: (entry) => store(entry, toggled(marksOf(entry), cursor, NUCLEUS)),
    split: (entry) => entry.pauses.includes(cursor) || store(entry, toggled(marksOf(entry), cursor, START)),
    rise: (entry) => store(entry, toggled(marksOf(entry), entry.marks.length - 1, RISE)),
    confirm: (entry) => store(entry, marksOf(entry)),
    undo: (entry) => store(entry, null),
  }),
};

function act(name) {
  actions[name]?.(shown[current]);
  redraw(current);
}

$("list").addEventListener("click", (event) => {
  const article = event.target.closest("article"), { action, mora } = event.target.dataset;
  if (!article || (!action && Number(article.dataset.index) === current)) return;
  select(Number(article.dataset.index), Number(mora ?? 0));
  act(action);
});

document.addEventListener("keydown", (event) => {
  if (event.target.closest("input") || event.ctrlKey || event.metaKey || event.altKey || !shown.length) return;
  if (event.key === " " && event.target.closest("button, summary")) return;
  const move = { ArrowUp: [current - 1], ArrowDown: [current + 1], ArrowLeft: [current, cursor - 1], ArrowRight: [current, cursor + 1] }[event.key];
  const action = { " ": "play", p: "phrase", n: "nucleus", s: "split", q: "rise", c: "confirm", u: "undo" }[event.key.toLowerCase()];
  if (!move && !action) return;
  event.preventDefault();
  if (move) select(...move);
  else act(action);
  cardOf(current).scrollIntoView({ block: "nearest" });
  cardOf(current).querySelector(".cursor").scrollIntoView({ block: "nearest", inline: "nearest" });
});

for (const [id, pages] of [["previous", -1], ["next", 1]]) {
  $(id).addEventListener("click", () => {
    select(current - (current % PAGE) + pages * PAGE);
    $(id).blur();
    scrollTo(0, 0);
  });
}

$("search").addEventListener("input", () => {
  const wanted = $("search").value.trim().toLowerCase();
  shown = entries.filter((entry) => `${entry.id} ${entry.text}`.toLowerCase().includes(wanted));
  current = cursor = 0;
  drawPage();
});

$("download").addEventListener("click", () => {
  const lines = entries.filter(editOf).map((entry) => `${labelLine(entry, editOf(entry))}\n`).sort();
  const link = Object.assign(document.createElement("a"), { download: "labels.txt" });
  link.href = URL.createObjectURL(new Blob(lines, { type: "text/plain;charset=utf-8" }));
  link.click();
  $("download").blur();
  $("message").textContent = "Put labels.txt into the recipe's labels folder, then run ./run.sh --stage 5";
});

document.body.classList.toggle("has-accents", accented);
drawPage();
