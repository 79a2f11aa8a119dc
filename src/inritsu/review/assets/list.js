// The filters, the page of utterances that they give, and the cursor in it. `corpus` is on_disk.js's or served.js's.
const PAGE = 20;
const FILTERS = {
  all: "All utterances", unchecked: "Not yet checked", suspect: "Suspect transcripts", unsure: "Doubtful labels",
  conflict: "Conflicts", checked: "Checked", dropped: "Dropped", left_out: "Left out", unmatched: "Unmatched speech",
};
const shown = new Map(); // the entries of this page, by id
let ids = [], matching = 0, current = 0, cursor = 0, latestSearch = null, latestPage = null;
let narrowed = {}; // what a bar of the summary or an offer has chosen: a cause, a sound or a selection
let version = null; // of the corpus, as the page shows it

const cardOf = (id) => [...$("list").children].find((article) => article.dataset.id === id);
const currentEntry = () => shown.get(ids[current]);
const pageStart = () => current - (current % PAGE);

function chosen() {
  const [least, most] = [$("least").value || "-Infinity", $("most").value || "Infinity"];
  const fields = { show: $("show").value, speaker: $("speaker").value, word: $("search").value.trim(), measure: $("measure").value };
  return { ...fields, least, most, ...narrowed };
}

// Shows just this, whatever was chosen before. `label` names what no menu can show.
function showOnly({ show = "all", speaker = "", word = "", measure = "", least = "", most = "", ...others }, label = "") {
  for (const [id, value] of Object.entries({ show, speaker, search: word, measure, least, most })) $(id).value = value;
  return narrow(others, label);
}

function narrow(to, label) {
  narrowed = to;
  Object.assign($("narrowed"), { textContent: `${label} ×`, hidden: !label });
  return applyFilters();
}

async function applyFilters() {
  $("least").hidden = $("most").hidden = !$("measure").value;
  await refresh(true);
}

// Takes the counts, the list, the cards and the summary from the corpus again, if it has changed or `anew`.
// The current utterance stays in the list even if an edit has taken it out of the filter.
async function refresh(anew = false) {
  const filters = chosen(), own = (latestSearch = { anew: anew || latestSearch?.anew });
  const progress = await corpus.progress(filters), hasChanged = progress.version !== version;
  const found = own.anew || hasChanged ? await corpus.find(filters) : null;
  if (own !== latestSearch) return;
  latestSearch = null;
  version = progress.version;
  showProgress(progress);
  if (filters.speaker !== $("speaker").value) return refresh(true); // that speaker has gone
  if (!found) return;
  const kept = own.anew ? undefined : ids[current];
  matching = found.length;
  ids = kept === undefined || found.includes(kept) ? found : found.toSpliced(Math.min(current, matching), 0, kept);
  [current, cursor] = kept === undefined ? [0, 0] : [ids.indexOf(kept), cursor];
  await drawPage();
  if (hasChanged) drawSummary(await corpus.summary());
}

// Only the cards that have changed are drawn again, so that nothing moves under the pointer.
async function drawPage() {
  const first = pageStart(), wanted = ids.slice(first, first + PAGE), before = new Map(shown);
  const request = (latestPage = corpus.entries(wanted)), fetched = await request;
  if (request !== latestPage) return;
  const isEditedMeanwhile = ({ id }) => shown.has(id) && shown.get(id) !== before.get(id);
  const entries = fetched.map((entry) => (isEditedMeanwhile(entry) ? shown.get(entry.id) : entry));
  const isSamePage = entries.length === shown.size && [...shown.keys()].every((id, i) => id === entries[i].id);
  if (isSamePage) {
    entries.filter((entry) => JSON.stringify(entry) !== JSON.stringify(shown.get(entry.id))).forEach(put);
    new Set([document.querySelector("article.current")?.dataset.id, ids[current]]).forEach(moveCursor);
  } else {
    shown.clear();
    for (const entry of entries) shown.set(entry.id, entry);
    $("list").replaceChildren(...entries.map((entry) => card(entry, entry.id === ids[current], cursor)));
    entries.forEach(corpus.complete);
  }
  const stop = Math.min(first + PAGE, matching);
  $("position").textContent = matching ? t("{0}–{1} of {2}", Math.min(first + 1, stop), stop, matching) : t("none");
  $("previous").disabled = first === 0;
  $("next").disabled = first + PAGE >= ids.length;
}

function moveCursor(id) {
  const article = cardOf(id), isCurrent = id === ids[current];
  article?.classList.toggle("current", isCurrent);
  for (const mora of article?.querySelectorAll(".mora") ?? []) mora.classList.toggle("cursor", isCurrent && +mora.dataset.mora === cursor);
}

function redraw(id) {
  const old = cardOf(id);
  if (!old) return;
  const scrolled = old.querySelector(".chart").scrollLeft;
  old.replaceWith(card(shown.get(id), id === ids[current], cursor));
  cardOf(id).querySelector(".chart").scrollLeft = scrolled;
}

// Show a newer version of an utterance.
function put(entry) {
  if (!shown.has(entry.id)) return;
  shown.set(entry.id, entry);
  if (entry.id === ids[current] && entry.phones) cursor = Math.min(cursor, entry.phones.length - 1);
  redraw(entry.id);
  corpus.complete(entry);
}

async function select(index, mora = 0) {
  const before = ids[current], page = pageStart();
  current = Math.max(0, Math.min(index, ids.length - 1));
  cursor = Math.max(0, Math.min(mora, (currentEntry()?.phones?.length ?? 1) - 1));
  if (page === pageStart()) new Set([before, ids[current]]).forEach(moveCursor);
  else await drawPage();
}

async function move(index, mora = 0) {
  await select(index, mora);
  cardOf(ids[current])?.scrollIntoView({ block: "nearest" });
  cardOf(ids[current])?.querySelector(".cursor")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

// `counts` has the number of the chosen utterances that each filter gives.
function showProgress({ counts, faults, speakers, measures, labelling, undo, redo }) {
  const checked = counts.all - counts.unchecked;
  $("checked").textContent = t("{0} of {1} checked", checked, counts.all);
  Object.assign($("bar"), { max: counts.all || 1, value: checked });
  $("faults").textContent = labelling ? t("labelling {0} again…", labelling) : t("faults probably left: {0}", Math.round(faults));
  for (const option of $("show").options) {
    const text = `${t(FILTERS[option.value])} (${counts[option.value].toLocaleString("en")})`;
    if (option.textContent !== text) option.textContent = text;
    option.hidden = !counts[option.value] && !option.selected && !["all", "suspect"].includes(option.value);
  }
  fillMenu($("speaker"), t("All speakers"), speakers, (name) => name);
  fillMenu($("measure"), t("Any measure"), Object.keys(measures), nameOf);
  $("speaker").hidden = speakers.length < 2;
  $("undo").disabled = !undo;
  $("redo").disabled = !redo;
}

function fillMenu(menu, anyText, values, textOf) {
  const { value } = menu;
  if (JSON.stringify([...menu.options].map((option) => option.value)) === JSON.stringify(["", ...values])) return;
  menu.replaceChildren(new Option(anyText, ""), ...values.map((one) => new Option(textOf(one), one)));
  menu.value = values.includes(value) ? value : "";
}
