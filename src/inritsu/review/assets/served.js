// The corpus of `inritsu review`: the server has it, and saves each edit before it answers.
const POLL = 2000; // milliseconds
const token = new URLSearchParams(location.search).get("token");
const address = (name, query = []) => `/api/${name}?${new URLSearchParams([...query, ["token", token]])}`;
let queue = Promise.resolve(), waiting = 0, updateState = null, labelling = 0;
let cutOff = null; // why the server cannot be reached, once that has been said

async function request(name, query, body) {
  const options = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(address(name, query), options).catch(() => null);
  if (!response || response.status === 403) {
    const unsaved = refusal("The server has stopped, so this edit is not saved. Run inritsu review again, and open the address that it prints.");
    throw (cutOff = body ? unsaved : (cutOff ?? refusal("The server has stopped. Run inritsu review again, and open the address that it prints.")));
  }
  if (cutOff?.template.includes("stopped.")) say("");
  cutOff = null;
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw Object.assign(new Error(answer.error), answer, { isConflict: response.status === 409 });
  return answer;
}

const post = (name, body) => request(name, [], body);
const withAudio = (entry) => ({ ...entry, audio: [address("audio", [["id", entry.id], ["ends", entry.ends]]), entry.offset ?? 0] });

// With `wait`, the server aligns those that need it before it answers.
async function fetchEntries(wanted, wait = false) {
  const query = wanted.map((id) => ["id", id]).concat(wait ? [["wait", ""]] : []);
  return (await request("entries", query)).entries.map(withAudio);
}

// The utterance as the server has it now, aligned.
async function reloaded(id) {
  const [entry] = await fetchEntries([id], true);
  if (entry && entry.revision !== shown.get(id)?.revision) put(entry);
  return entry ?? shown.get(id);
}

// One thing at a time, so that each edit starts from what the one before it left.
function enqueue(work) {
  waiting++;
  const done = queue.then(work).finally(() => waiting--);
  queue = done.catch(() => {});
  return done;
}

async function saveEdit(entry, change) {
  try {
    const answer = await post("edit", { id: entry.id, revision: entry.revision, ...change(entry) });
    say("");
    put(withAudio(answer.entry));
    return answer;
  } catch (error) {
    if (error.isConflict) await reloaded(entry.id);
    throw error;
  }
}

const realigning = new Map(); // by id, the latest request
let background = Promise.resolve(); // those of a page that nobody is editing, which must not hold up the rest

const corpus = {
  help: "Every edit is saved at once, in the recipe's corrections folder. Update out/ brings the exports up to date.",
  isBusy: () => waiting > 0,
  start: () => setTimeout(poll, POLL / 10),
  find: async (filters) => (await request("find", Object.entries({ ...filters, label: 0 }))).ids,
  summary: () => request("summary", [["label", 0]]),
  undo: () => enqueue(() => post("undo", {})),
  redo: () => enqueue(() => post("redo", {})),

  async progress(filters) {
    const progress = await request("progress", Object.entries({ ...filters, label: 0 }));
    if (progress.labelling && !labelling) labelAll().catch(complain);
    labelling = progress.labelling;
    showUpdate(progress).catch(complain);
    return progress;
  },
  entries: (wanted) => fetchEntries(wanted),

  // Fetch the new alignment of a stale entry.
  complete(entry) {
    if (!entry.stale) return;
    const isShown = () => shown.get(entry.id) === entry;
    const fetchIt = async () => isShown() && (await fetchEntries([entry.id], true)).filter(isShown).forEach(put);
    const done = entry.id === ids[current] ? fetchIt().catch(complain) : (background = background.then(fetchIt).catch(complain));
    realigning.set(entry.id, done);
  },

  // `change` makes the request from the entry as it is by then.
  edit: (entry, change) => enqueue(async () => {
    await realigning.get(entry.id);
    const answer = await saveEdit(shown.get(entry.id) ?? entry, change);
    refresh().catch(complain);
    return answer;
  }),
};

// Utterances off the page are labelled again too, a few at a time, so that the filters and counts hold for them.
async function labelAll() {
  try {
    while ((await request("progress", [["label", 4]])).labelling) await refresh();
  } finally {
    labelling = 0;
  }
  await refresh();
}

// Take in what another tab, an update or a run has changed. That the server has stopped is said only once.
async function poll() {
  const said = cutOff;
  if (!document.hidden) await refresh().catch((error) => error === said || complain(error));
  setTimeout(poll, POLL);
}

async function showUpdate({ pending, update: { state, log } }) {
  const text = state === "running" ? t("Updating…") : pending ? t("Update out/ ({0})", pending) : t("Update out/");
  const hasEnded = updateState === "running" && state !== "running";
  Object.assign($("update"), { textContent: text, disabled: state === "running" });
  updateState = state;
  if (hasEnded && state === "failed") say(t("The update failed. Its whole log is exp/review/update.log."), true, log);
  else if (hasEnded) say(`${t("The update has ended.")} ${yieldOf(await corpus.summary())}`, false, log);
}

command("update", ["x"], "bring out/ up to date", async () => {
  if ($("update").disabled) return;
  await enqueue(() => request("update", [["label", 0]], { train: $("train").checked }));
  updateState = "running";
  say("");
  await refresh();
});
command("train", ["t"], "whether to train again when updating, which takes longer", () => $("train").click());
addEventListener("beforeunload", (event) => waiting && event.preventDefault());
