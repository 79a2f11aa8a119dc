// The corpus of out/report.html: entries from the page itself, and edits in the browser until they are downloaded.
const entries = new Map($("entries").textContent.split("\n").filter(Boolean).map(JSON.parse).map((entry) => [entry.id, entry]));
const edits = new Map(); // by id: { phones, given, base, time, downloaded }
const steps = remembered(`steps ${settings.key}`) ?? { undo: [], redo: [] }; // each is an id, and its edit before and after
let changes = 0;

// Each edit is stored by itself, so that two tabs do not undo each other.
const storageKey = (id) => `inritsu ${settings.key} ${id}`;

function store(id, edit) {
  changes++;
  if (edit) edits.set(id, edit);
  else edits.delete(id);
  try {
    if (edit) localStorage.setItem(storageKey(id), JSON.stringify(edit));
    else localStorage.removeItem(storageKey(id));
  } catch {
    say(t("This browser is not keeping your edits. Download them before you leave."), true);
  }
}

// Once a run has taken an edit, or a later correction, the recipe has it for good: it is forgotten here, so that no
// later download brings it back. An edit lapses if the morae change.
function loadEdit(entry) {
  let edit = null;
  try {
    edit = JSON.parse(localStorage.getItem(storageKey(entry.id)));
  } catch {}
  edits.delete(entry.id);
  if (!edit) return;
  const given = edit.given ?? edit.marks; // the page of release 0.3.0 kept a whole label
  const fits = edit.phones === entry.phones.join(), isLabel = entry.trusted && edit.marks === entry.marks;
  if (given === givenOf(entry) || isLabel || (edit.downloaded && !(fits && edit.base === baseOf(entry, edit)))) store(entry.id, null);
  else if (fits) edits.set(entry.id, { ...edit, given });
  else say(t("The morae of {0} have changed, so your edit of it no longer counts.", entry.id), true);
}

// What the user had settled of the entry when an edit began.
const baseOf = (entry, edit = {}) => (edit.marks ? entry.marks : `${givenOf(entry)} ${entry.trusted ? entry.marks : ""}`);

// The entry as the next run will label it: with the user's marks, and with the labeller's confidence elsewhere.
function withEdit(entry) {
  if (!edits.has(entry.id)) return entry;
  const { given } = edits.get(entry.id), labelled = valuesOf(entry.marks);
  const now = { ...entry, given, marks: marksOf(valuesOf(given).map((own, i) => own ?? labelled[i])), edited: true };
  if (settings.accented) {
    const heard = new Map(phrasesOf(entry.marks).map(({ start }, i) => [start, entry.confidence[i]]));
    now.marks = tidy([...now.marks].map((mark, i) => mark | entry.pauses.includes(i)));
    now.confidence = phrasesOf(now.marks).map(({ start, stop }) => (given.slice(start, stop).includes("-") ? heard.get(start) : 1));
  }
  const least = now.confidence ? Math.min(...now.confidence) : Number(!given.includes("-"));
  const isChecked = least === 1 || entry.shows.includes("checked");
  const changed = { checked: isChecked, unchecked: !isChecked, unsure: entry.shows.includes("unsure") && least < settings.unsure };
  return { ...now, trusted: least === 1, shows: Object.keys(FILTERS).filter((show) => changed[show] ?? entry.shows.includes(show)) };
}

// As `folded` and `with_word` in review/filters.py.
function withWord(all, typed) {
  const plain = typed.replace(/[’‘ʼ`´]/g, "'").replace(/[“”„«»]/g, '"').replace(/[‐‑‒–—]/g, "-").replace(/[\u00ad\u200b]/g, "");
  const word = plain.normalize("NFKC").toLowerCase().replace(/\s+/g, " "), letter = "(?![\\u2e80-\\u9fff\\uf900-\\ufaff])[\\p{L}\\p{N}_]";
  const [before, after] = [`^${letter}`, `${letter}$`].map((end) => new RegExp(end, "u").test(word));
  const whole = new RegExp(`${before ? `(?<!${letter})` : ""}${word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")}${after ? `(?!${letter})` : ""}`, "u");
  const found = all.filter(({ searched }) => searched.includes(word)), asWords = found.filter(({ searched }) => whole.test(searched));
  return asWords.length ? asWords : found;
}

function entriesChosen({ speaker, word, measure, least, most, cause, sound }) {
  const isWithin = ({ measures }) => !measure || ((measures[measure] ?? NaN) >= +least && measures[measure] <= +most);
  const hasSound = (entry) => !sound || (!entry.cause && entry.sounds.split(" ").includes(sound));
  const all = [...entries.values()], found = word ? withWord(all, word) : all;
  return found.filter((entry) => ["", entry.speaker].includes(speaker) && isWithin(entry) && (!cause || entry.cause === cause) && hasSound(entry)).map(withEdit);
}

function takeStep(from, to, nothing) {
  if (!steps[from].length) throw refusal(nothing);
  const { id, before, after } = steps[from].pop(), holds = entries.has(id) && edits.get(id)?.given === after?.given;
  if (holds) store(id, before && { ...before, time: Date.now(), downloaded: false });
  if (holds) steps[to].push({ id, before: after, after: before });
  remember(`steps ${settings.key}`, steps);
  return { field: "marks", ids: holds ? [id] : [], skipped: Number(!holds) };
}

const corpus = {
  help: "This browser keeps your edits until you download them into the recipe's labels folder. To have them saved as you go, and to mend transcripts, run: inritsu review DIR",
  isBusy: () => false,
  complete() {},
  start() {
    changes++;
    if (settings.total > entries.size) say(t("This page has the {0} most doubtful utterances. inritsu review shows all.", entries.size));
    if (isEditable) entries.forEach(loadEdit);
  },
  summary: () => settings.corpus,
  find: (filters) => entriesChosen(filters).filter(({ shows }) => shows.includes(filters.show)).map(({ id }) => id),
  entries: (wanted) => wanted.map((id) => withEdit(entries.get(id))),
  undo: () => takeStep("undo", "redo", "there is nothing to undo"),
  redo: () => takeStep("redo", "undo", "there is nothing to redo"),

  progress(filters) {
    const found = entriesChosen(filters), showing = (show) => found.filter(({ shows }) => shows.includes(show));
    Object.assign($("download"), { textContent: t("Download labels ({0})", edits.size), disabled: !edits.size });
    if (filters.cause && !found.length) say(t("This page has only the labelled utterances. inritsu review shows the others."));
    return {
      counts: Object.fromEntries(Object.keys(FILTERS).map((show) => [show, showing(show).length])),
      faults: showing("unchecked").reduce((sum, entry) => sum + entry.faults, 0),
      speakers: [...new Set([...entries.values()].map((entry) => entry.speaker))].sort(),
      measures: settings.measures, version: changes, undo: steps.undo.length, redo: steps.redo.length,
    };
  },

  edit({ id }, change) {
    const entry = entries.get(id), now = withEdit(entry), { action, given = now.marks } = change(now);
    const edit = { phones: entry.phones.join(), given, base: baseOf(entry), time: Date.now() };
    const after = action === "revert" || given === givenOf(entry) ? undefined : edit;
    if (after?.given === edits.get(id)?.given) return;
    steps.undo.push({ id, before: edits.get(id), after });
    steps.redo = [];
    remember(`steps ${settings.key}`, steps);
    store(id, after);
    put(withEdit(entry));
    return refresh();
  },
};

addEventListener("storage", (event) => {
  if (event.storageArea !== localStorage) return;
  corpus.start();
  refresh().catch(complain);
});

// An edit as corrections/downloads.py reads it: the marks with their words, and the audio that they are for.
function marksLine(entry, label) {
  const { id, text, subject: [recording, start, end, clip] } = entry, morae = entry.names ?? entry.cells.split(" ");
  const value = wordsOf(entry).map((word) => [word.text, morae.slice(word.start, word.stop), entry.given.slice(word.start, word.stop), entry.pauses.includes(word.start)]);
  return `# marks ${JSON.stringify({ subject: { id, text, recording, start, end, clip }, value, label, time: edits.get(id).time })}`;
}

// Each download has a name of its own, so none replaces another, and the later sorts last and counts.
if (isEditable) command("download", ["x"], "download your labels", () => {
  if (!edits.size) return;
  const time = new Date().toISOString().replace(/\D/g, "").replace(/(.{8})(.{6}).*/, "$1-$2");
  const name = `labels-${time}-${crypto.getRandomValues(new Uint16Array(1))[0]}.txt`;
  const edited = corpus.entries([...edits.keys()].sort()), labelOf = (entry) => (settings.accented ? labelLine(entry, entry.marks) : "");
  const labels = edited.filter(labelOf).map((entry) => `${entry.id} ${labelOf(entry)}`);
  const lines = [...labels, ...edited.map((entry) => marksLine(entry, labelOf(entry))), ""];
  const href = URL.createObjectURL(new Blob([lines.join("\n")], { type: "text/plain;charset=utf-8" }));
  Object.assign(document.createElement("a"), { download: name, href }).click();
  say(t("Put {0} into the recipe's labels folder, then run ./run.sh --stage 5", name));
  for (const [id, edit] of edits) store(id, { ...edit, downloaded: true });
});
