// The corpus of out/report.html: entries from the page itself, and edits in the browser until they are downloaded.
const entries = new Map($("entries").textContent.split("\n").filter(Boolean).map(JSON.parse).map((entry) => [entry.id, entry]));
const edits = new Map(); // by id: { phones, marks, base, downloaded }

// Each edit is stored by itself, so that two tabs do not undo each other.
const storageKey = (id) => `inritsu ${settings.key} ${id}`;

function store(id, edit) {
  if (edit) edits.set(id, edit);
  else edits.delete(id);
  try {
    if (edit) localStorage.setItem(storageKey(id), JSON.stringify(edit));
    else localStorage.removeItem(storageKey(id));
  } catch {
    say(t("This browser is not keeping your edits. Download them before you leave."), true);
  }
}

// An edit lapses if the morae change. Once a run has taken it, or a later correction, the recipe has it for good:
// it is forgotten here, so that no later download brings it back.
function loadEdit(entry) {
  let edit = null;
  try {
    edit = JSON.parse(localStorage.getItem(storageKey(entry.id)));
  } catch {}
  edits.delete(entry.id);
  if (edit?.phones !== entry.phones.join()) return;
  const marks = tidy([...edit.marks].map((mark, i) => mark | entry.pauses.includes(i)));
  const isTaken = entry.trusted && (marks === entry.marks || (edit.downloaded && edit.base !== entry.marks));
  if (isTaken) store(entry.id, null);
  else edits.set(entry.id, { ...edit, marks });
}

function withEdit(entry) {
  return edits.has(entry.id) ? { ...entry, marks: edits.get(entry.id).marks, trusted: true, edited: true } : entry;
}

const isChecked = (entry) => Boolean(entry.trusted || edits.has(entry.id));
const TESTS = {
  all: always, unchecked: (entry) => !isChecked(entry), checked: isChecked,
  suspect: (entry) => entry.suspect, unsure: (entry) => entry.unsure && !isChecked(entry),
};

function countEdits() {
  const all = [...entries.values()];
  const counts = Object.fromEntries(Object.entries(TESTS).map(([show, test]) => [show, all.filter(test).length]));
  showProgress({ summary: settings.summary, measures: settings.measures, counts, faults: all.filter(TESTS.unchecked).reduce((sum, entry) => sum + entry.faults, 0) });
  Object.assign($("download"), { textContent: t("Download labels ({0})", edits.size), disabled: !edits.size });
}

const corpus = {
  help: "This browser keeps your edits until you download them into the recipe's labels folder. To have them saved as you go, and to mend transcripts, run: inritsu review DIR",
  speakers: [...new Set([...entries.values()].map((entry) => entry.speaker))].sort(),
  isBusy: () => false,
  complete() {},
  start() {
    if (settings.accented) entries.forEach(loadEdit);
    if (settings.total > entries.size) say(t("This page has the {0} most doubtful utterances. inritsu review shows all.", entries.size));
    countEdits();
  },
  find({ show, speaker, word, measure, least, most }) {
    const isWithin = ({ measures }) => !measure || ((measures[measure] ?? NaN) >= +least && measures[measure] <= +most);
    const has = (entry) => `${entry.id} ${entry.text}`.toLowerCase().includes(word.toLowerCase());
    return [...entries.values()].filter((entry) => TESTS[show]?.(entry) && ["", entry.speaker].includes(speaker) && has(entry) && isWithin(entry)).map(({ id }) => id);
  },
  entries: (wanted) => wanted.map((id) => withEdit(entries.get(id))),
  edit({ id }, change) {
    const entry = entries.get(id), { action, marks = withEdit(entry).marks } = change(withEdit(entry));
    store(id, action === "undo" ? null : { phones: entry.phones.join(), marks, base: entry.marks });
    put(withEdit(entry));
    countEdits();
  },
};

addEventListener("storage", () => {
  corpus.start();
  corpus.entries([...shown.keys()]).forEach(put);
});

// Each download has a name of its own, so none replaces another, and the later sorts last and counts.
if (settings.accented) command("download", ["x"], "download your labels", () => {
  if (!edits.size) return;
  const time = new Date().toISOString().replace(/\D/g, "").replace(/(.{8})(.{6}).*/, "$1-$2");
  const name = `labels-${time}-${crypto.getRandomValues(new Uint16Array(1))[0]}.txt`;
  const lines = [...edits].map(([id, { marks }]) => `${labelLine(entries.get(id), marks)}\n`).sort();
  const href = URL.createObjectURL(new Blob(lines, { type: "text/plain;charset=utf-8" }));
  Object.assign(document.createElement("a"), { download: name, href }).click();
  say(t("Put {0} into the recipe's labels folder, then run ./run.sh --stage 5", name));
  for (const [id, edit] of edits) store(id, { ...edit, downloaded: true });
});
