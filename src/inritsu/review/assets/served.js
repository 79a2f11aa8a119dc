// The corpus of `inritsu review`: the server has it, and saves each edit before it answers.
const POLL = 2000; // milliseconds
const token = new URLSearchParams(location.search).get("token");
const address = (name, query = []) => `/api/${name}?${new URLSearchParams([...query, ["token", token]])}`;
let queue = Promise.resolve(), waiting = 0, version = null, updateState = null, isCutOff = false;

async function request(name, query, body) {
  const options = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(address(name, query), options).catch(() => null);
  if (!response || response.status === 403) {
    isCutOff = true;
    throw new Error("The server has stopped. Your edits up to now are saved. Run inritsu review again, and open the address that it prints.");
  }
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw Object.assign(new Error(answer.error), { isConflict: response.status === 409 });
  return answer;
}

const post = (name, body) => request(name, [], body);
const withAudio = (entry) => ({ ...entry, audio: [address("audio", [["id", entry.id], ["ends", entry.ends]]), entry.offset ?? 0] });

// With `wait`, the server aligns those that need it before it answers.
async function fetchEntries(wanted, wait = false) {
  const query = wanted.map((id) => ["id", id]).concat(wait ? [["wait", ""]] : []);
  return (await request("entries", query)).entries.map(withAudio);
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
    if (error.isConflict) (await fetchEntries([entry.id])).forEach(put);
    throw error;
  }
}

const realigning = new Map(); // by id, the latest request
let background = Promise.resolve(); // those of a page that nobody is editing, which must not hold up the rest

const corpus = {
  help: "Every edit is saved at once, in the recipe's corrections folder. Update out/ brings the exports up to date.",
  speakers: settings.speakers,
  isBusy: () => waiting > 0,
  start: () => poll(),
  find: async (filters) => (await request("find", Object.entries(filters))).ids,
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

// Take in what another tab, an update or a run has changed.
async function refresh() {
  const progress = await request("progress");
  showProgress(progress);
  showUpdate(progress);
  if (isCutOff) say("");
  isCutOff = false;
  if (version !== null && progress.version !== version) {
    const before = new Map(shown), differs = (entry) => JSON.stringify(entry) !== JSON.stringify(before.get(entry.id));
    const fresh = await fetchEntries([...before.keys()]);
    fresh.filter((entry) => shown.get(entry.id) === before.get(entry.id) && differs(entry)).forEach(put);
  }
  version = progress.version;
}

async function poll() {
  if (!document.hidden) await refresh().catch(complain);
  setTimeout(poll, POLL);
}

function showUpdate({ pending, update: { state, log } }) {
  const text = state === "running" ? t("Updating…") : pending ? t("Update out/ ({0})", pending) : t("Update out/");
  Object.assign($("update"), { textContent: text, disabled: state === "running" });
  if (state === "running") say(`${t("Updating…")} ${log.split("\n").at(-1)}`);
  else if (updateState === "running") say(`${t(state === "done" ? "The update has ended." : "The update failed.")}\n${log}`, state !== "done");
  updateState = state;
}

command("update", ["x"], "bring out/ up to date", async () => {
  await enqueue(() => post("update", { train: $("train").checked }));
  updateState = "running";
  await refresh();
});
command("train", ["t"], "whether to train again when updating, which takes longer", () => $("train").click());
addEventListener("beforeunload", (event) => waiting && event.preventDefault());
